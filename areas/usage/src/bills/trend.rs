use access::prelude::*;
use model::Money;

use super::{
    Coverage, Dimension, LineFilter,
    month_totals::{MonthGroup, month_totals},
};
use crate::UsageDesk;

const MONTHS: usize = 12;
/// Any would add up to the same, and this one has the fewest groups.
const SUMMED: Dimension = Dimension::PayMode;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MonthTotal {
    pub month: Month,
    /// One for each currency.
    pub totals: Vec<Money>,
    pub coverage: Coverage,
}

#[derive(Clone, Copy)]
struct Spent(Month, Money);

impl UsageDesk {
    /// Twelve months up to `last`, oldest first.
    pub async fn bill_trend(
        &self,
        actor: &Actor,
        connection: &str,
        last: Month,
        filter: &LineFilter,
    ) -> Result<Vec<MonthTotal>> {
        let revisions = self.billed_connection(actor, connection, filter).await?;
        let connection_id = revisions.connection_id;
        let mut months = Vec::from_iter(last.and_earlier().take(MONTHS));
        months.reverse();
        let span = (months.first().copied().unwrap_or(last), last);
        let coverage = self.coverage(&revisions, &months, filter.customer).await?;
        let spent: Vec<Spent> = if filter.has_month_totals(SUMMED) {
            let kept = month_totals(connection_id, span, SUMMED, &self.db).await?;
            kept.into_iter().map(|MonthGroup(month, group)| Spent(month, group.total)).collect()
        } else {
            let sums = sql!("SELECT month, currency, CAST(SUM(total) AS BIGINT) AS total")
                .then(filter.rows(connection_id, span, &[]))
                .then(sql!("GROUP BY 1, 2"));
            revisions.answer(sums, &months).await?.to_vec()
        };
        let total_of = |(month, coverage)| {
            let parts = spent.iter().filter(|spent| spent.0 == month).map(|spent| spent.1);
            Ok(MonthTotal { month, totals: Money::sums(parts)?, coverage })
        };
        months.into_iter().zip(coverage).map(total_of).collect()
    }
}

impl FromRow for Spent {
    fn from_row(row: &Row) -> Result<Self> {
        let total = Money { amount: row.get("total")?, currency: row.get("currency")? };
        Ok(Self(row.get("month")?, total))
    }
}
