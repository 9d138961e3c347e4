//! A bill that lost much of itself before it was issued. One odd reply looks just like that.

use access::prelude::*;
use model::{Currency, Money};
use usage::bills::Bill;

use crate::{BillingDesk, BillingProblem, companies::Account};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shrinkage {
    pub before: Money,
    pub now: Money,
}

impl Shrinkage {
    /// To hand back when accepting it.
    pub fn mark(self) -> String {
        self.now.amount.to_string()
    }
}

impl BillingDesk {
    pub async fn shrinkage(
        &self,
        actor: &Actor,
        account: &Account,
        month: Month,
    ) -> Result<Option<Shrinkage>> {
        self.owner_of(actor, account, month).await?;
        shrinkage(Bill { customer: account.row, month }, &self.db).await
    }

    pub async fn accept_shrunk_bill(
        &self,
        actor: &Actor,
        account: &Account,
        month: Month,
        mark: &str,
    ) -> Result<()> {
        actor.require(Permission::Approve)?;
        self.owner_of(actor, account, month).await?;
        let bill = Bill { customer: account.row, month };
        let mut tx = self.db.write().await?;
        let seen = shrinkage(bill, &mut tx).await?.filter(|found| found.mark() == mark);
        let Shrinkage { before, now } =
            seen.ok_or(Error::refused(BillingProblem::BillChangedAgain))?;
        bill.accept_loss(&mut tx).await?;
        let [old_value, new_value] = [before, now].map(|total| Some(format!("{month} · {total}")));
        let entry = bill.customer.entry(actor, Action::BillChangeAccepted, &mut tx).await?;
        self.access.audit(&mut tx, Entry { old_value, new_value, ..entry }).await?;
        tx.commit().await
    }
}

pub async fn shrinkage<'a>(bill: Bill, target: impl Into<Target<'a>>) -> Result<Option<Shrinkage>> {
    sql!(
        "SELECT total_before_loss, CAST(SUM(customer_price) AS BIGINT) AS total, MAX(currency) AS currency
         FROM customer_bills LEFT JOIN bill_products USING (copy_id)"
    )
    .then(bill.only())
    .then(sql!("AND total_before_loss IS NOT NULL GROUP BY total_before_loss"))
    .optional(target)
    .await
}

impl FromRow for Shrinkage {
    fn from_row(row: &Row) -> Result<Self> {
        let currency = row.get::<Option<Currency>>("currency")?.unwrap_or_default();
        let now = row.get::<Option<Amount>>("total")?.unwrap_or_default();
        Ok(Self {
            before: Money { amount: row.get("total_before_loss")?, currency },
            now: Money { amount: now, currency },
        })
    }
}
