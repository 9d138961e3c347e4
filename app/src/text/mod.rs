//! Every visible string, from the catalogues in `locales/`.

mod catalogue;
#[cfg(test)]
mod catalogue_tests;
mod explain;
mod format;

pub(crate) use catalogue::t;
pub use catalogue::{Language, lookup, named};
pub use explain::{
    advice, describe_outage, explain, explain_cross_site_post, explain_ending, explain_failure,
    explain_problem, vendor_small_print,
};
pub use format::{
    DASH, ago, as_typed, cash_sums, count, date, date_or_dash, in_words, listed_choices, long_date,
    minute, minute_or_dash, month_name, or_dash, signed, signed_cash, signed_usd, time_left,
    translated, usd, usd_or_dash, with_signs_attached, zoned_minute,
};
