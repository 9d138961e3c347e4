//! What has become of an invoice's bills since it was issued.

use access::prelude::*;
use model::Money;

use super::{
    BillChange,
    late::{late_bills, reread_among},
};
use crate::{
    BillingDesk,
    pricing::{PricedUsage, Tariff},
};

/// What an invoice's bills have gained or lost.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LateChanges {
    /// These are on no invoice yet.
    pub waiting: Vec<(BillChange, Vec<PricedUsage>)>,
    /// The number of each later invoice that stands and took some, and how much at the vendor's price.
    pub carried: Vec<(String, Money)>,
}

struct Carried(String, Money);

impl BillingDesk {
    pub async fn late_changes_to(&self, actor: &Actor, number: &str) -> Result<LateChanges> {
        let heading = self.heading(actor, number).await?;
        if !heading.stands() {
            return Ok(LateChanges::default());
        }
        let tariff = Tariff::load(heading.company_id.into(), &self.db).await?;
        let late =
            late_bills(reread_among(bills_on(number)), &tariff, &mut (&self.db).into()).await?;
        let carried = sql!(
            "SELECT number, billed.currency, CAST(SUM(customer_price) AS BIGINT) AS amount
             FROM invoice_accounts AS its JOIN billed_usage AS billed USING (connection_id, month, uin)
                 JOIN invoices ON number = billed.invoice
             WHERE its.invoice = ? AND invoices.month > its.month AND",
            number
        )
        .then(sql!(super::STANDS_MONTHLY))
        .then(sql!("GROUP BY number, serial, billed.currency ORDER BY serial"));
        let carried = carried.all(&self.db).await?.into_iter();
        Ok(LateChanges {
            waiting: late.into_iter().map(|one| (one.change, one.part.usage)).collect(),
            carried: carried.map(|Carried(number, amount)| (number, amount)).collect(),
        })
    }
}

pub(super) fn bills_on(invoice: &str) -> Sql {
    sql!("SELECT connection_id, month, uin FROM invoice_accounts WHERE invoice = ?", invoice)
}

impl FromRow for Carried {
    fn from_row(row: &Row) -> Result<Self> {
        let amount = Money { amount: row.get("amount")?, currency: row.get("currency")? };
        Ok(Self(row.get("number")?, amount))
    }
}
