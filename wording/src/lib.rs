//! Every visible word, from the catalogues in `locales`, and the files that commands and workers write.
//! It knows no page.

pub mod alerts;
pub mod bill_lines;
mod catalogue;
pub mod connection_check;
pub mod credit;
mod explain;
mod format;
pub mod invoices;
pub mod moving_in;
mod notice;
mod request_id;

pub use catalogue::{Language, key_of, lookup, named};
pub use explain::{
    advice, describe_outage, explain, explain_cross_site_post, explain_ending, explain_failure,
    explain_problem, vendor_small_print,
};
pub use format::{
    DASH, ago, as_typed, cash_sums, count, date, date_or_dash, describe_progress, in_words,
    listed_choices, long_date, minute, minute_or_dash, month_name, or_dash, percent, signed,
    signed_cash, signed_usd, time_left, translated, usd, usd_or_dash, with_signs_attached,
    zoned_minute,
};
pub use notice::{Notice, Tone};
pub use request_id::{request_id, with_request_id};
