//! Where the running month is heading.

use access::prelude::*;
use jiff::civil::Date;
use model::{Money, vendor_time};

use super::{BillSummary, Dimension, Grain, LineFilter};
use crate::UsageDesk;

/// A whole week, so that weekends do not sway the pace.
const PACE_DAYS: usize = 7;
/// With fewer, one busy day would be taken for the daily pace.
const MIN_DAYS: usize = 3;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Projection {
    /// One for each currency.
    pub totals: Vec<Money>,
    /// How many days the pace was taken from.
    pub days: usize,
}

/// What a day's purchases, refunds and adjustments came to.
struct Lumps {
    day: String,
    total: Money,
}

impl UsageDesk {
    /// `daily` is the summary by day under the same filter. `None` for a month that is over,
    /// incomplete or too young.
    pub async fn bill_projection(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: &LineFilter,
        daily: &BillSummary,
    ) -> Result<Option<Projection>> {
        let revisions = self.billed_connection(actor, connection, filter).await?;
        if month != Month::containing(self.now()) {
            return Ok(None);
        }
        let lumps =
            sql!("SELECT CAST(day AS TEXT) AS day, currency, CAST(SUM(total) AS BIGINT) AS total")
                .then(filter.rows_at(Some(Grain::Lump), revisions.connection_id, (month, month)))
                .then(sql!("GROUP BY 1, 2"));
        Ok(Projection::of(month, daily, &revisions.answer(lumps, &[month]).await?))
    }
}

impl Projection {
    /// What was spent, and the recent pace for each day not yet complete.
    fn of(month: Month, daily: &BillSummary, lumps: &[Lumps]) -> Option<Self> {
        let read_at = daily.coverage.read_at.filter(|_| daily.coverage.is_complete())?;
        let (passed, to_come): (Vec<Date>, Vec<Date>) =
            month.days().partition(|&day| day < vendor_time::day(read_at));
        if passed.len() < MIN_DAYS || to_come.is_empty() {
            return None;
        }
        let recent = &passed[passed.len().saturating_sub(PACE_DAYS)..];
        let totals = daily.totals().into_iter().map(|Money { amount: so_far, currency }| {
            let spent_on = |days: &[Date]| {
                let on_these_days = |day: &str, total: Money| {
                    let counts = total.currency == currency
                        && day.parse().is_ok_and(|day| days.contains(&day));
                    if counts { i128::from(total.amount.units()) } else { 0 }
                };
                let all = daily.groups.iter().map(|group| on_these_days(&group.name, group.total));
                let lumps = lumps.iter().map(|lumps| on_these_days(&lumps.day, lumps.total));
                all.sum::<i128>() - lumps.sum::<i128>()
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

impl FromRow for Lumps {
    fn from_row(row: &Row) -> Result<Self> {
        let total = Money { amount: row.get("total")?, currency: row.get("currency")? };
        Ok(Self { day: Dimension::Day.name_of(row.get("day")?), total })
    }
}
