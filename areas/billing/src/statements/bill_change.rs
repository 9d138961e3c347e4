//! A change to a bill that has been charged, and an approver's word on a great one.

use access::prelude::*;
use model::Cash;
use platform::{Marked, db::stored_as_text};
use usage::bills::Bill;

use super::{
    Whose,
    late::{IS_REREAD, REREAD_COLUMNS, late_months, reread_bills},
};
use crate::{BillingDesk, BillingProblem, pricing::Tariff};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BillChange {
    pub uin: Uin,
    pub name: String,
    pub month: Month,
    /// `None` if the bill was empty when its month was closed.
    pub statement: Option<String>,
    /// At that month's prices, before items and tax. One for each of the bill's currencies.
    pub charged: Vec<Cash>,
    pub amounts: Vec<Cash>,
    /// Whether the bill, as it is now, matches the vendor's total.
    pub is_confirmed: bool,
    pub review: Review,
    /// To hand back with a verdict, which holds only while the bill comes to the same.
    pub mark: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Review {
    NotNeeded,
    Waiting,
    Accepted,
    Declined,
}
stored_as_text!(Review);

impl Review {
    pub fn lets_it_be_carried(self) -> bool {
        matches!(self, Self::NotNeeded | Self::Accepted)
    }
}

impl Marked for Review {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl BillingDesk {
    /// `None` if the bill holds just what has been charged.
    pub async fn bill_change(
        &self,
        actor: &Actor,
        connection: &str,
        (month, uin): (Month, Uin),
    ) -> Result<Option<BillChange>> {
        let customer = self.customers.customer(actor, connection, uin).await?.row();
        change_to(Bill { customer, month }, &mut (&self.db).into()).await
    }

    /// An accepted change goes on the customer's next statement, and a declined one on none.
    pub async fn decide_on_bill_change(
        &self,
        actor: &Actor,
        connection: &str,
        (month, uin): (Month, Uin),
        mark: &str,
        accepts: bool,
    ) -> Result<()> {
        actor.require(Permission::Approve)?;
        let bill =
            Bill { customer: self.customers.customer(actor, connection, uin).await?.row(), month };
        let mut tx = self.db.write().await?;
        let change = change_to(bill, &mut (&mut tx).into()).await?;
        let change =
            change.filter(|change| change.mark == mark && change.review != Review::NotNeeded);
        let change = change.ok_or(Error::refused(BillingProblem::BillChangedAgain))?;
        let (verdict, action) = if accepts {
            (Review::Accepted, Action::BillChangeAccepted)
        } else {
            (Review::Declined, Action::BillChangeDeclined)
        };
        if change.review == verdict {
            return Ok(());
        }
        actor.require_unchanged(&change.review)?;
        let decide =
            sql!("UPDATE closed_bills SET change_verdict = ?, change_mark = ?", verdict, mark);
        decide.then(bill.only()).run(&mut tx).await?;
        if accepts {
            bill.accept_loss(&mut tx).await?;
        }
        let amounts = Vec::from_iter(change.amounts.iter().map(Cash::to_string)).join(" · ");
        let entry = bill.customer.entry(actor, action, &mut tx).await?;
        self.access
            .audit(&mut tx, Entry { new_value: Some(format!("{month} · {amounts}")), ..entry })
            .await?;
        tx.commit().await
    }
}

pub(super) async fn change_to(bill: Bill, target: &mut Target<'_>) -> Result<Option<BillChange>> {
    let whose = Whose::from(bill.customer);
    let tariff = Tariff::load(whose, &mut *target).await?;
    let bills = reread_bills(whose, bill.month).then(sql!("AND month = ?", bill.month));
    Ok(late_months(bills, &tariff, target).await?.pop().map(|(change, _)| change))
}

/// It is asked every few seconds, so it starts from the few bills that are known to have changed.
pub async fn changes_awaiting_review(
    connection_id: i64,
    target: &mut Target<'_>,
) -> Result<Vec<BillChange>> {
    let bills = sql!("SELECT")
        .then(sql!(REREAD_COLUMNS))
        .then(sql!(
            "FROM (SELECT DISTINCT connection_id, month, uin FROM late_bill_changes WHERE connection_id = ?) AS changed
                 JOIN closed_bills USING (connection_id, month, uin) JOIN customer_bills USING (connection_id, month, uin)
             WHERE",
            connection_id
        ))
        .then(sql!(IS_REREAD));
    if !bills.clone().exists(&mut *target).await? {
        return Ok(Vec::new());
    }
    let tariff = Tariff::load(Whose::all(connection_id), &mut *target).await?;
    let changes = late_months(bills, &tariff, target).await?.into_iter().map(|(change, _)| change);
    Ok(changes.filter(|change| change.review == Review::Waiting).collect())
}
