//! A change to a bill that has been charged, and an approver's word on a great one.

use access::prelude::*;
use model::{Cash, CompanyId};
use platform::{Marked, db::stored_as_text};
use usage::bills::Bill;

use super::late::{late_bills, reread_among, reread_bill};
use crate::{
    BillingDesk, BillingProblem,
    companies::{Account, Whose, visible_company},
    pricing::Tariff,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BillChange {
    /// The one that owned the account in that month, and so bears the change.
    pub company_id: CompanyId,
    pub account: Account,
    pub month: Month,
    /// `None` if the bill was empty when its month was closed.
    pub invoice: Option<String>,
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
        account: &Account,
        month: Month,
    ) -> Result<Option<BillChange>> {
        let owner = self.owner_of(actor, account, month).await?.id;
        change_to(Bill { customer: account.row, month }, owner, &mut (&self.db).into()).await
    }

    /// An accepted change goes on the company's next invoice, and a declined one on none.
    pub async fn decide_on_bill_change(
        &self,
        actor: &Actor,
        account: &Account,
        month: Month,
        mark: &str,
        accepts: bool,
    ) -> Result<()> {
        actor.require(Permission::Approve)?;
        let (bill, mut tx) = (Bill { customer: account.row, month }, self.db.write().await?);
        let owner =
            visible_company(actor, account.owner_in(month, &mut tx).await?, &mut tx).await?;
        let change = change_to(bill, owner.id, &mut (&mut tx).into()).await?;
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
        let entry = owner.entry(actor, action);
        self.access
            .audit(
                &mut tx,
                Entry {
                    new_value: Some(format!("{} · {month} · {amounts}", account.id)), ..entry
                },
            )
            .await?;
        tx.commit().await
    }
}

async fn change_to(
    bill: Bill,
    owner: CompanyId,
    target: &mut Target<'_>,
) -> Result<Option<BillChange>> {
    let tariff = Tariff::load(owner.into(), &mut *target).await?;
    Ok(late_bills(reread_bill(bill), &tariff, target).await?.pop().map(|late| late.change))
}

/// It is asked every few seconds, so it starts from the few bills that are known to have changed.
pub async fn changes_awaiting_review(
    connection_id: i64,
    target: &mut Target<'_>,
) -> Result<Vec<BillChange>> {
    let changed = sql!(
        "SELECT connection_id, month, uin FROM late_bill_changes WHERE connection_id = ?",
        connection_id
    );
    let bills = reread_among(changed);
    if !bills.clone().exists(&mut *target).await? {
        return Ok(Vec::new());
    }
    let tariff = Tariff::load(Whose::ALL, &mut *target).await?;
    let changes = late_bills(bills, &tariff, target).await?.into_iter().map(|late| late.change);
    Ok(changes.filter(|change| change.review == Review::Waiting).collect())
}
