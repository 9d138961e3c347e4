//! Where the running month is heading.

use jiff::civil::Date;
use model::{Amount, Money, Month, vendor_time};

use super::BillSummary;

/// A whole week, so that weekends do not sway the pace.
const PACE_DAYS: usize = 7;
/// With fewer, one renewal would be taken for the daily pace.
const MIN_DAYS: usize = 3;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Projection {
    /// One for each currency.
    pub totals: Vec<Money>,
    /// How many days the pace was taken from.
    pub days: usize,
}

impl Projection {
    /// From a summary by day: what was spent, and the recent pace for each day not yet complete.
    /// `None` for a month that is over, incomplete or too young.
    pub fn of(month: Month, daily: &BillSummary) -> Option<Self> {
        let read_at = daily.coverage.read_at.filter(|_| daily.coverage.is_complete())?;
        let (passed, to_come): (Vec<Date>, Vec<Date>) =
            month.days().partition(|&day| day < vendor_time::day(read_at));
        if passed.len() < MIN_DAYS || to_come.is_empty() {
            return None;
        }
        let recent = &passed[passed.len().saturating_sub(PACE_DAYS)..];
        let totals = daily.totals().into_iter().map(|Money { amount: so_far, currency }| {
            let spent_on = |days: &[Date]| {
                let groups = daily.groups.iter().filter(|group| {
                    group.total.currency == currency
                        && group.name.parse().is_ok_and(|day| days.contains(&day))
                });
                groups.map(|group| i128::from(group.total.amount.units())).sum::<i128>()
            };
            let [recent_days, days_left] = [recent.len(), to_come.len()].map(|days| days as i128);
            let expected = spent_on(recent) * days_left / recent_days;
            let more = i64::try_from((expected - spent_on(&to_come)).max(0)).ok()?;
            Some(Money { amount: so_far.checked_add(Amount::from_units(more)).ok()?, currency })
        });
        let totals: Vec<Money> = totals.collect::<Option<_>>()?;
        (!totals.is_empty()).then_some(Self { totals, days: recent.len() })
    }
}
