//! What has been issued.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use customers::CustomerRow;
use jiff::civil::Date;
use model::Cash;
use platform::db::{Setting, stored_as_text};

use super::{Content, MailState, Reduction, Whose};
use crate::{BillingDesk, BillingProblem, company::Company};

/// Each has its own run of numbers, over all connections.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    Statement,
    CreditNote,
}
stored_as_text!(Kind);

/// A statement or a credit note as lists show it, with what has become of it.
#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Heading {
    pub number: String,
    pub kind: Kind,
    pub connection_id: i64,
    pub uin: Uin,
    /// The name that it is made out to.
    pub recipient: String,
    pub month: Month,
    #[row(cash)]
    pub subtotal: Cash,
    #[row(cash)]
    pub tax: Cash,
    #[row(cash)]
    pub total: Cash,
    pub issued_at: Timestamp,
    pub issued_by: String,
    /// `None` for a credit note.
    pub due_on: Option<Date>,
    /// The number of a credit note's statement.
    pub corrects: Option<String>,
    pub cancelled_by: Option<String>,
    /// What is still owed. Negative for credit that no other statement has used up.
    #[row(cash)]
    pub balance: Cash,
    /// Of the latest email.
    pub mail: Option<MailState>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Statement {
    pub heading: Heading,
    pub content: Content,
}

impl Kind {
    pub fn number(self, serial: i64) -> String {
        format!("{}-{serial:06}", if self == Self::Statement { "ST" } else { "CN" })
    }
}

impl Heading {
    /// Whether it is a statement, and has not been cancelled.
    pub fn stands(&self) -> bool {
        self.kind == Kind::Statement && self.cancelled_by.is_none()
    }

    pub fn is_overdue(&self, today: Date) -> bool {
        self.balance.is_positive() && self.due_on.is_some_and(|due_on| due_on < today)
    }

    /// Those of a month's that its customers should have: all but a cancelled statement, and its
    /// credit notes too unless it was emailed.
    pub fn for_customers(all: &[Self]) -> impl Iterator<Item = &Self> {
        let unseen = all.iter().filter(|one| one.cancelled_by.is_some() && one.mail.is_none());
        let unseen = BTreeSet::from_iter(unseen.map(|one| &one.number));
        all.iter().filter(move |one| {
            one.cancelled_by.is_none()
                && one.corrects.as_ref().is_none_or(|number| !unseen.contains(number))
        })
    }

    pub fn customer(&self) -> CustomerRow {
        CustomerRow { connection_id: self.connection_id, uin: self.uin }
    }
}

impl BillingDesk {
    pub async fn statement(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
    ) -> Result<Statement> {
        load_statement(self.connections.connection(actor, connection).await?.id, number, &self.db)
            .await
    }

    /// The one that stands for this customer's month.
    pub async fn statement_of_month(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        uin: Uin,
    ) -> Result<Statement> {
        let customer = self.customers.customer(actor, connection, uin).await?.row();
        let number = standing_statement(customer, month, &self.db).await?;
        let number = number.ok_or(Error::not_found(BillingProblem::NoSuchStatement))?;
        load_statement(customer.connection_id, &number, &self.db).await
    }

    /// Credit notes too, newest first.
    pub async fn customer_statements(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<Vec<Heading>> {
        let theirs =
            headings().then(self.customers.customer(actor, connection, uin).await?.row().only());
        theirs.then(sql!("ORDER BY issued_at DESC, serial DESC")).all(&self.db).await
    }

    /// Statements by number, and then credit notes.
    pub async fn month_statements(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Vec<Heading>> {
        let all = headings()
            .then(Whose::all(self.connections.connection(actor, connection).await?.id).only());
        all.then(sql!("AND month = ? ORDER BY kind DESC, serial", month)).all(&self.db).await
    }

    /// Oldest first. A month that is over gains no more, whichever months they are for.
    pub async fn statements_issued_in(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Vec<Heading>> {
        let all = headings()
            .then(Whose::all(self.connections.connection(actor, connection).await?.id).only());
        let then = sql!(
            "AND issued_at >= ? AND issued_at < ?",
            month.starts_at(),
            month.next().starts_at()
        );
        all.then(then).then(sql!("ORDER BY issued_at, serial")).all(&self.db).await
    }
}

/// To be followed by a `WHERE` clause.
pub(super) fn headings() -> Sql {
    sql!(
        "SELECT number, kind, connection_id, uin, recipient, month, currency, subtotal, tax, total, issued_at,
             issued_by, due_on, corrects,
             (SELECT number FROM statements AS notes WHERE corrects = statements.number AND cancels = 1) AS cancelled_by,
             (SELECT balance FROM open_balances WHERE statement = number) AS balance,
             (SELECT"
    )
    .then(sql!(MailState::IN_SQL))
    .then(sql!("FROM statement_mail LEFT JOIN outbox USING (message_id)"))
    .then(sql!("WHERE statement = number ORDER BY ordinal DESC LIMIT 1) AS mail FROM statements"))
}

pub async fn load_heading<'a>(
    connection_id: i64,
    number: &str,
    target: impl Into<Target<'a>>,
) -> Result<Heading> {
    let that = sql!("WHERE connection_id = ? AND number = ?", connection_id, number);
    headings()
        .then(that)
        .optional(target)
        .await?
        .ok_or(Error::not_found(BillingProblem::NoSuchStatement))
}

pub(super) async fn load_statement<'a>(
    connection_id: i64,
    number: &str,
    target: impl Into<Target<'a>>,
) -> Result<Statement> {
    let mut target = target.into();
    let heading = load_heading(connection_id, number, &mut target).await?;
    let content = sql!("SELECT content FROM statements WHERE number = ?", number);
    let mut content: Content = content.one(&mut target).await?;
    if content.issuer.is_unnamed
        && let Some(name) = Company::load(target).await?.first_name
    {
        content.issuer.name = name;
    }
    Ok(Statement { heading, content })
}

/// Its number. One that has been cancelled no longer stands.
pub(super) async fn standing_statement<'a>(
    customer: CustomerRow,
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<Option<String>> {
    let closed = sql!("SELECT statement FROM closed_bills").then(customer.only());
    closed.then(sql!("AND month = ? AND statement IS NOT NULL", month)).optional(target).await
}

pub(crate) async fn standing_statements<'a>(
    whose: Whose,
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<BTreeMap<Uin, Content>> {
    let all = sql!(
        "SELECT uin, content FROM statements WHERE number IN (SELECT statement FROM closed_bills"
    )
    .then(whose.only())
    .then(sql!("AND month = ?)", month));
    Ok(all.all::<(Uin, Content)>(target).await?.into_iter().collect())
}

/// Each customer's latest: its number, and the reductions that its replacement is to give again.
pub(super) async fn cancelled_statements<'a>(
    whose: Whose,
    month: Month,
    target: impl Into<Target<'a>>,
) -> Result<BTreeMap<Uin, (String, Vec<Reduction>)>> {
    let all = sql!("SELECT uin, corrects, content FROM statements")
        .then(whose.only())
        .then(sql!("AND month = ? AND cancels = 1 ORDER BY uin, serial", month));
    let all = all.all(target).await?.into_iter();
    Ok(all.map(|Cancellation(uin, number, content)| (uin, (number, content.carries))).collect())
}

struct Cancellation(Uin, String, Content);

impl FromRow for Cancellation {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self(row.get("uin")?, row.get("corrects")?, row.get("content")?))
    }
}
