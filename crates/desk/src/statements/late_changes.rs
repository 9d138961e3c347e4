//! What has become of a bill since its statement was issued.

use model::Money;

use super::{Statement, usage::uncharged_of_month};
use crate::{
    Desk, Result,
    access::Actor,
    db::{FromRow, Row, sql},
    pricing::{PricedUsage, Terms},
};

/// What a statement's bill has gained or lost since it was issued.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LateChanges {
    /// These will be on the customer's next statement.
    pub waiting: Vec<PricedUsage>,
    /// The number of each later statement that took some, and how much at the vendor's price.
    pub carried: Vec<(String, Money)>,
}

struct Carried(String, Money);

impl Desk {
    pub async fn late_changes_to(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
    ) -> Result<LateChanges> {
        let Statement { heading, content } = self.statement(actor, connection, number).await?;
        if !heading.stands() {
            return Ok(LateChanges::default());
        }
        let uncharged =
            uncharged_of_month(heading.customer().into(), heading.month, &self.db).await?;
        let carried = sql!(
            "SELECT statement, currency, CAST(SUM(customer_price) AS BIGINT) AS amount FROM billed_usage"
        )
        .then(heading.customer().only())
        .then(sql!("AND month = ? AND statement IN (SELECT statement FROM closed_bills", heading.month))
        .then(heading.customer().only())
        .then(sql!("AND month > ?) GROUP BY statement, currency ORDER BY statement", heading.month));
        let carried = carried.all(&self.db).await?.into_iter();
        Ok(LateChanges {
            waiting: Terms(content.prices)
                .price(&uncharged.into_values().next().unwrap_or_default()),
            carried: carried.map(|Carried(number, amount)| (number, amount)).collect(),
        })
    }
}

impl FromRow for Carried {
    fn from_row(row: &Row) -> Result<Self> {
        let amount = Money { amount: row.get("amount")?, currency: row.get("currency")? };
        Ok(Self(row.get("statement")?, amount))
    }
}
