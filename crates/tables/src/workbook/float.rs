//! The one place where money meets a float, because a workbook has no other kind of number.

use jiff::civil::{DateTime, date};
use model::Amount;
use rust_decimal::Decimal;

/// A plain decimal with the 15 digits that a spreadsheet shows, so 0.1 + 0.2 gives `0.3`.
pub fn to_decimal(number: f64) -> Option<String> {
    let shown: f64 = format!("{number:.14e}").parse().ok()?;
    shown.is_finite().then(|| shown.to_string())
}

/// Exact to 15 digits, which covers every amount of whole cents.
pub fn from_amount(amount: Amount) -> Option<f64> {
    amount.to_string().parse().ok()
}

/// Gives nothing for a count that a spreadsheet would round.
pub fn from_count(count: i64) -> Option<f64> {
    (count.unsigned_abs() < 10_u64.pow(15)).then_some(count as f64)
}

pub fn from_decimal(number: Decimal) -> Option<f64> {
    number.to_string().parse().ok()
}

/// In days, as a spreadsheet counts them. Its calendar is wrong before March 1900.
#[expect(clippy::float_arithmetic, reason = "a time is a fraction of a day")]
pub fn from_time(time: DateTime) -> Option<f64> {
    let seconds = time.duration_since(date(1899, 12, 30).into()).as_secs();
    (time.date() >= date(1900, 3, 1)).then(|| seconds as f64 / 86_400.0)
}
