//! Whether the times on a bill are in UTC+8, as they are read.

use std::time::Duration;

use jiff::Timestamp;
use model::Month;

use super::{Assumption::BillTimeZone, checker::Checker};

/// More than two clocks may differ by, and less than two time zones do.
pub(super) const SAME_TIME: Duration = Duration::from_mins(14);
/// A line takes about an hour to appear. With a time in UTC, none could seem less than nine hours old.
const FRESH: Duration = Duration::from_hours(3);

/// `times` are those of some lines of the month.
pub(super) fn weigh(check: &mut Checker, month: Month, times: impl IntoIterator<Item = Timestamp>) {
    // The check itself takes a while, in which lines can come.
    let (start, latest) = (month.starts_at(), check.now + SAME_TIME);
    for at in times {
        let is_possible = (start..=latest).contains(&at);
        check
            .settle(BillTimeZone, (!is_possible || at >= check.now - FRESH).then_some(is_possible));
    }
}
