//! What the text of a cell means.

mod contradiction;
mod count;
mod currency;
mod date;
mod dollars;
mod id;
mod number;
mod numeral;
mod split_amount;
mod uin;
mod unit;
mod written;

pub use contradiction::contradiction;
pub use count::count;
pub use currency::currency_named;
pub use date::{DayOrders, month};
pub use dollars::{DecimalMarks, is_amount};
pub use id::id;
pub use number::{Sum, is_number};
pub use split_amount::SplitAmounts;
pub use uin::{looks_like_uin, uin};
pub use unit::{Unit, unit_in_title, unit_named};

/// What a failed formula leaves in saved or pasted text, such as `#N/A` or `#DIV/0!`.
fn is_error_value(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|rest| !rest.starts_with(char::is_numeric))
}
