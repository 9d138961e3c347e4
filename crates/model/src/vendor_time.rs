//! The vendor keeps its books in UTC+8, wherever the server and its users are.

use jiff::{
    Timestamp,
    civil::{Date, DateTime},
    tz::{self, Offset},
};

pub const ZONE_NAME: &str = "UTC+8";
const OFFSET: Offset = tz::offset(8);

pub fn local(instant: Timestamp) -> DateTime {
    OFFSET.to_datetime(instant)
}

pub fn instant(local: DateTime) -> Option<Timestamp> {
    OFFSET.to_timestamp(local).ok()
}

pub fn day(instant: Timestamp) -> Date {
    local(instant).date()
}

pub fn start_of(day: Date) -> Option<Timestamp> {
    instant(day.into())
}

/// Reads `2026-11-01 00:30:00` as UTC+8. A time that names its own offset keeps it. One before
/// the year 1 is no time, since its day or month may have no start.
pub fn parse(text: &str) -> Option<Timestamp> {
    // The usual form has no room for an offset, and failing to find one is slow.
    let is_usual =
        text.len() == 19 && !text.as_bytes()[10..].iter().any(|byte| b"+-Zz".contains(byte));
    let with_offset = if is_usual { None } else { text.parse().ok() };
    let time = with_offset.or_else(|| instant(text.parse().ok()?))?;
    (local(time).year() >= 1).then_some(time)
}

/// Writes a time as the vendor does.
pub fn format(instant: Timestamp) -> String {
    local(instant).strftime("%Y-%m-%d %H:%M:%S").to_string()
}
