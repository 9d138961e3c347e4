use access::prelude::*;
use model::Money;

use super::LineFilter;
use crate::UsageDesk;

/// What a bill gained or lost after it had been read as final.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LateChange {
    pub uin: Uin,
    pub customer_name: String,
    pub noticed_at: Timestamp,
    pub amount: Money,
    /// Negative if lines were withdrawn.
    pub lines_added: i64,
}

impl LateChange {
    /// One for each currency.
    pub fn net(changes: &[Self]) -> Result<Vec<Money>> {
        Ok(Money::sums(changes.iter().map(|change| change.amount))?)
    }
}

impl UsageDesk {
    /// Newest first.
    pub async fn late_bill_changes(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        only: Option<Uin>,
    ) -> Result<Vec<LateChange>> {
        let filter = LineFilter::from(only);
        let connection_id = self.billed_connection(actor, connection, &filter).await?.connection_id;
        let changes = sql!(
            "SELECT bills.*, name FROM late_bill_changes AS bills JOIN customers USING (connection_id, uin)
             WHERE connection_id = ? AND month = ?",
            connection_id,
            month
        );
        changes.then(filter.conditions()).then(sql!("ORDER BY id DESC")).all(&self.db).await
    }
}

impl FromRow for LateChange {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            uin: row.get("uin")?,
            customer_name: row.get("name")?,
            noticed_at: row.get("noticed_at")?,
            amount: Money { amount: row.get("amount")?, currency: row.get("currency")? },
            lines_added: row.get("lines_added")?,
        })
    }
}
