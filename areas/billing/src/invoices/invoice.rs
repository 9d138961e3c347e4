//! What has been issued.

use std::collections::BTreeSet;

use access::prelude::*;
use jiff::civil::Date;
use model::{Cash, CompanyId};
use platform::db::{Setting, stored_as_text};

use super::{Content, MailState};
use crate::{
    BillingDesk, BillingProblem,
    business::Business,
    companies::{Account, Whose, seeing, visible_company},
};

/// Holds for a row of `invoices` that bills a month and has not been cancelled.
pub(crate) const STANDS_MONTHLY: &str = "is_monthly = 1 AND corrects IS NULL
    AND NOT EXISTS (SELECT 1 FROM invoices AS notes WHERE notes.corrects = invoices.number AND notes.cancels = 1)";

/// Each has its own run of serial numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    Invoice,
    CreditNote,
    /// An unpaid invoice or a deposit from an earlier system. It has no content, tax or revenue.
    Opening,
}
stored_as_text!(Kind);

/// An invoice, a credit note or an opening item as lists show it, with what has become of it.
#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Heading {
    pub number: String,
    pub kind: Kind,
    pub company_id: CompanyId,
    /// That of its first account.
    pub account_id: Option<String>,
    /// The name that it is made out to.
    pub recipient: String,
    pub month: Month,
    /// Whether it, or the invoice that it corrects, is for a month's bills.
    pub is_monthly: bool,
    #[row(cash)]
    pub subtotal: Cash,
    #[row(cash)]
    pub tax: Cash,
    #[row(cash)]
    pub total: Cash,
    /// The date that it bears, which may be before `issued_at`.
    pub issued_on: Date,
    pub issued_at: Timestamp,
    pub issued_by: String,
    /// `None` for a credit note.
    pub due_on: Option<Date>,
    /// The number of a credit note's invoice.
    pub corrects: Option<String>,
    pub cancelled_by: Option<String>,
    /// What is outstanding. Negative for credit that no other invoice has used up.
    #[row(cash)]
    pub balance: Cash,
    /// Of the latest email.
    pub mail: Option<MailState>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Invoice {
    pub heading: Heading,
    pub content: Content,
}

#[derive(FromRow)]
pub(crate) struct Standing {
    pub(crate) number: String,
    pub(crate) content: Content,
}

impl Heading {
    /// Whether it can be paid: it is no credit note, and has not been cancelled.
    pub fn stands(&self) -> bool {
        self.kind != Kind::CreditNote && self.cancelled_by.is_none()
    }

    pub fn is_overdue(&self, today: Date) -> bool {
        self.balance.is_positive() && self.due_on.is_some_and(|due_on| due_on < today)
    }

    /// Those of a month's that its customers should have: all but a cancelled invoice, and its
    /// credit notes too unless it was emailed.
    pub fn for_customers(all: &[Self]) -> impl Iterator<Item = &Self> {
        let unseen = all.iter().filter(|one| one.cancelled_by.is_some() && one.mail.is_none());
        let unseen = BTreeSet::from_iter(unseen.map(|one| &one.number));
        all.iter().filter(move |one| {
            one.cancelled_by.is_none()
                && one.corrects.as_ref().is_none_or(|number| !unseen.contains(number))
        })
    }
}

impl BillingDesk {
    pub async fn heading(&self, actor: &Actor, number: &str) -> Result<Heading> {
        visible_heading(actor, number, &self.db).await
    }

    /// An invoice or a credit note. An opening item has only a heading.
    pub async fn invoice(&self, actor: &Actor, number: &str) -> Result<Invoice> {
        with_content(self.heading(actor, number).await?, &self.db).await
    }

    /// The one that stands for this account's month.
    pub async fn invoice_of_month(
        &self,
        actor: &Actor,
        account: &Account,
        month: Month,
    ) -> Result<Invoice> {
        let closed = sql!("SELECT invoice FROM closed_bills").then(account.row.only());
        let number = closed.then(sql!("AND month = ? AND invoice IS NOT NULL", month));
        let number = number.optional::<String>(&self.db).await?;
        self.invoice(actor, &number.ok_or(Error::not_found(BillingProblem::NoSuchInvoice))?).await
    }

    /// Credit notes and opening items too, newest first.
    pub async fn company_invoices(
        &self,
        actor: &Actor,
        company: CompanyId,
    ) -> Result<Vec<Heading>> {
        let theirs = headings().then(Whose::from(self.company(actor, company).await?.id).only());
        theirs
            .then(sql!("ORDER BY issued_on DESC, issued_at DESC, serial DESC"))
            .all(&self.db)
            .await
    }

    /// Those for the month's bills by number, and then their credit notes.
    pub async fn month_invoices(&self, actor: &Actor, month: Month) -> Result<Vec<Heading>> {
        let its = sql!("AND month = ? AND is_monthly = 1 ORDER BY kind DESC, serial", month);
        visible_headings(actor)?.then(its).all(&self.db).await
    }

    /// Oldest first, and without opening items. A month that is over gains no more, whatever their dates.
    pub async fn invoices_issued_in(&self, actor: &Actor, month: Month) -> Result<Vec<Heading>> {
        let then = sql!(
            "AND kind <> 'opening' AND issued_at >= ? AND issued_at < ? ORDER BY issued_at, serial",
            month.starts_at(),
            month.next().starts_at()
        );
        visible_headings(actor)?.then(then).all(&self.db).await
    }
}

/// To be followed by a `WHERE` clause.
pub(super) fn headings() -> Sql {
    sql!(
        "SELECT number, kind, serial, company_id, account_id, recipient, sort_recipient, month, is_monthly, currency,
             subtotal, tax, total, issued_on, issued_at, issued_by, due_on, corrects,
             (SELECT number FROM invoices AS notes WHERE corrects = invoices.number AND cancels = 1) AS cancelled_by,
             (SELECT balance FROM open_balances WHERE invoice = number) AS balance,
             (SELECT"
    )
    .then(sql!(MailState::IN_SQL))
    .then(sql!("FROM invoice_mail LEFT JOIN outbox USING (message_id)"))
    .then(sql!("WHERE invoice = number ORDER BY ordinal DESC LIMIT 1) AS mail FROM invoices"))
}

/// To be followed by more conditions.
pub(super) fn visible_headings(actor: &Actor) -> Result<Sql> {
    actor.require(Permission::Read)?;
    Ok(headings().then(sql!("WHERE")).then(seeing(actor, "company_id")))
}

pub async fn load_heading<'a>(number: &str, target: impl Into<Target<'a>>) -> Result<Heading> {
    let found = headings().then(sql!("WHERE number = ?", number)).optional(target).await?;
    found.ok_or(Error::not_found(BillingProblem::NoSuchInvoice))
}

/// To someone who may not see its company, it does not exist.
pub async fn visible_heading<'a>(
    actor: &Actor,
    number: &str,
    target: impl Into<Target<'a>>,
) -> Result<Heading> {
    actor.require(Permission::Read)?;
    let mut target = target.into();
    let heading = load_heading(number, &mut target).await?;
    if actor.is_limited() {
        match visible_company(actor, heading.company_id, target).await {
            Err(Error::NotFound(_)) => return Err(Error::not_found(BillingProblem::NoSuchInvoice)),
            other => drop(other?),
        }
    }
    Ok(heading)
}

pub(super) async fn with_content<'a>(
    heading: Heading,
    target: impl Into<Target<'a>>,
) -> Result<Invoice> {
    if heading.kind == Kind::Opening {
        return Err(Error::refused(BillingProblem::NotOurDocument));
    }
    let mut target = target.into();
    let content = sql!("SELECT content FROM invoices WHERE number = ?", heading.number);
    let mut content: Content = content.one(&mut target).await?;
    if content.issuer.is_unnamed
        && let Some(name) = Business::load(target).await?.first_name
    {
        content.issuer.name = name;
    }
    Ok(Invoice { heading, content })
}

pub(crate) async fn standing_invoices<'a>(
    whose: Whose,
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Standing>> {
    let all = sql!("SELECT number, content FROM invoices").then(whose.only());
    all.then(sql!("AND month = ? AND", month)).then(sql!(STANDS_MONTHLY)).all(target).await
}
