//! What has become of a bill since its statement was issued.

use access::prelude::*;
use model::Money;

use super::{
    BillChange, Whose,
    late::{late_months, reread_bills},
    load_heading,
};
use crate::{
    BillingDesk,
    pricing::{PricedUsage, Tariff},
};

/// What a statement's bill has gained or lost since it was issued.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LateChanges {
    /// These are on no statement yet.
    pub waiting: Vec<PricedUsage>,
    pub change: Option<BillChange>,
    /// The number of each later statement that took some, and how much at the vendor's price.
    pub carried: Vec<(String, Money)>,
}

struct Carried(String, Money);

impl BillingDesk {
    pub async fn late_changes_to(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
    ) -> Result<LateChanges> {
        let heading = load_heading(
            self.connections.connection(actor, connection).await?.id,
            number,
            &self.db,
        )
        .await?;
        if !heading.stands() {
            return Ok(LateChanges::default());
        }
        let whose = Whose::from(heading.customer());
        let bill = reread_bills(whose, heading.month).then(sql!("AND month = ?", heading.month));
        let tariff = Tariff::load(whose, &self.db).await?;
        let (change, late) =
            late_months(bill, &tariff, &mut (&self.db).into()).await?.pop().unzip();
        let carried = sql!(
            "SELECT statement, currency, CAST(SUM(customer_price) AS BIGINT) AS amount FROM billed_usage"
        )
        .then(heading.customer().only())
        .then(sql!("AND month = ? AND statement IN (SELECT statement FROM closed_bills", heading.month))
        .then(heading.customer().only())
        .then(sql!("AND month > ?) GROUP BY statement, currency ORDER BY statement", heading.month));
        let carried = carried.all(&self.db).await?.into_iter();
        Ok(LateChanges {
            waiting: late.map(|late| late.usage).unwrap_or_default(),
            change,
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
