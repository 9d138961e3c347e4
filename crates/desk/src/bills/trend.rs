use model::{Money, Month};

use super::{Coverage, LineFilter};
use crate::{
    Desk, Result,
    access::Actor,
    db::{FromRow, Row, sql},
};

const MONTHS: usize = 12;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MonthTotal {
    pub month: Month,
    /// One for each currency.
    pub totals: Vec<Money>,
    pub coverage: Coverage,
}

struct Spent(Month, Money);

impl Desk {
    /// Twelve months up to `last`, oldest first.
    pub async fn bill_trend(
        &self,
        actor: &Actor,
        connection: &str,
        last: Month,
        filter: &LineFilter,
    ) -> Result<Vec<MonthTotal>> {
        let connection_id = self.billed_connection(actor, connection, filter).await?;
        let mut trend = Vec::new();
        for month in last.and_earlier().take(MONTHS) {
            let coverage = self.coverage(connection_id, month, filter.customer).await?;
            trend.insert(0, MonthTotal { month, totals: Vec::new(), coverage });
        }
        let first = trend.first().map_or(last, |first| first.month);
        let spent = sql!("SELECT month, currency, CAST(SUM(total) AS BIGINT) AS total")
            .then(filter.rows(connection_id, (first, last), &[]))
            .then(sql!("GROUP BY 1, 2 ORDER BY 2"));
        for Spent(month, total) in spent.all(&self.db).await? {
            if let Some(entry) = trend.iter_mut().find(|entry| entry.month == month) {
                entry.totals.push(total);
            }
        }
        Ok(trend)
    }
}

impl FromRow for Spent {
    fn from_row(row: &Row) -> Result<Self> {
        let total = Money { amount: row.get("total")?, currency: row.get("currency")? };
        Ok(Self(row.get("month")?, total))
    }
}
