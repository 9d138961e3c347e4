//! Amounts and times as pages show them. Times are the vendor's, so that they match its bills.

use std::time::Duration;

use connections::{Listed, Words, runs::Progress};
use jiff::{Timestamp, civil::Date};
use model::{Amount, Cash, Money, Month, Percent, vendor_time};

use crate::{Language, t};

/// Stands for a value that is not known.
pub const DASH: &str = "—";

const MAX_NAMED: usize = 5;

pub fn or_dash(text: String) -> String {
    if text.is_empty() { DASH.to_owned() } else { text }
}

pub fn usd(amount: Amount) -> String {
    Money::usd(amount).to_string()
}

pub fn usd_or_dash(amount: Option<Amount>) -> String {
    amount.map_or_else(|| DASH.to_owned(), usd)
}

pub fn signed_usd(change: Amount) -> String {
    signed(Money::usd(change))
}

pub fn signed(change: Money) -> String {
    format!("{}{change}", if change.amount.is_positive() { "+" } else { "" })
}

pub fn signed_cash(change: Cash) -> String {
    format!("{}{change}", if change.is_positive() { "+" } else { "" })
}

/// One for each currency.
pub fn cash_sums(sums: &[Cash]) -> String {
    Vec::from_iter(sums.iter().map(Cash::to_string)).join(" + ")
}

/// The first few.
pub fn in_words(names: &[String]) -> String {
    let named = names.iter().take(MAX_NAMED).map(String::as_str);
    Vec::from_iter(named.chain((names.len() > MAX_NAMED).then_some("…"))).join(&t!("list-comma"))
}

/// A browser would break a line between a sign and its `$`, and a debt would read as a credit.
pub fn with_signs_attached(sentence: &str) -> String {
    sentence.replace("−$", "−\u{2060}$").replace("+$", "+\u{2060}$")
}

/// For a field that shows a stored value, or is blank without one.
pub fn as_typed(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// With thousands separators.
pub fn count(number: impl TryInto<u64>) -> String {
    match number.try_into().unwrap_or_default() {
        number @ ..1000 => number.to_string(),
        number => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

pub fn month_name(month: Month) -> String {
    t!("month-name", year = month.year().to_string(), month = month.number())
}

pub fn date(instant: Timestamp) -> String {
    vendor_time::day(instant).to_string()
}

pub fn date_or_dash(instant: Option<Timestamp>) -> String {
    instant.map_or_else(|| DASH.to_owned(), date)
}

/// With the month's name, for customers in any country.
pub fn long_date(day: Date) -> String {
    t!("long-date", day = day.day(), month = month_name_of(day))
}

pub(crate) fn month_name_of(day: Date) -> String {
    t!("month-name", year = day.year().to_string(), month = day.month())
}

/// For a column whose heading names the zone.
pub fn minute(instant: Timestamp) -> String {
    vendor_time::local(instant).strftime("%Y-%m-%d %H:%M").to_string()
}

pub fn zoned_minute(instant: Timestamp) -> String {
    format!("{} {}", minute(instant), vendor_time::ZONE_NAME)
}

/// Rounded up, as befits an estimate.
pub fn time_left(left: Duration) -> String {
    match left.as_secs().div_ceil(60) {
        ..=1 => t!("left-moment"),
        minutes @ 2..120 => t!("left-minutes", count = minutes),
        minutes => t!("left-hours", count = minutes.div_ceil(60)),
    }
}

pub fn ago(instant: Timestamp, now: Timestamp) -> String {
    match now.duration_since(instant).as_mins() {
        ..1 => t!("ago-now"),
        minutes @ 1..60 => t!("ago-minutes", count = minutes),
        minutes @ 60..2880 => t!("ago-hours", count = minutes / 60),
        minutes => t!("ago-days", count = minutes / 1440),
    }
}

pub fn minute_or_dash(instant: Option<Timestamp>) -> String {
    instant.map_or_else(|| DASH.to_owned(), minute)
}

/// The vendor's own name for something, in the visitor's language.
pub fn translated(Words { chinese, english }: &Words) -> String {
    if Language::current() == Language::Chinese { chinese.clone() } else { english.clone() }
}

/// Products or regions, as the values and words of a list.
pub fn listed_choices(listed: Vec<Listed>) -> Vec<(String, String)> {
    listed.into_iter().map(|one| (one.code, translated(&one.name))).collect()
}

pub fn percent(percent: Percent) -> String {
    format!("{}{}%", if percent.is_negative() { "−" } else { "" }, percent.abs())
}

pub fn describe_progress(Progress { done, total, lines, time_left: left }: Progress) -> String {
    let parts = [
        Some(t!("progress-customers", done = count(done), total = count(total))),
        (lines > 0).then(|| t!("progress-lines", lines = count(lines))),
        left.map(time_left),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(&t!("list-comma"))
}
