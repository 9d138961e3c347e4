//! How statements fit the reseller's own books: where their numbers go on, and the journal's accounts.

use access::prelude::*;
use platform::{Marked, db::Setting, form::Form};
use serde::{Deserialize, Serialize};

use super::Kind;
use crate::{BillingDesk, BillingProblem};

const MAX_ACCOUNT_CHARS: usize = 100;
pub const MAX_SERIAL: i64 = 999_999_999;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Books {
    /// As stored, the lowest that the next may have. As [`BillingDesk::books`] gives it, the very next.
    pub next_statement: i64,
    pub next_credit_note: i64,
    pub receivable: String,
    pub revenue: String,
    pub tax: String,
    pub bank: String,
}

#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedBooks {
    /// A blank leaves the numbers to go on as they are.
    pub next_statement: String,
    pub next_credit_note: String,
    pub receivable: String,
    pub revenue: String,
    pub tax: String,
    pub bank: String,
}

impl Default for Books {
    fn default() -> Self {
        Self {
            next_statement: 1,
            next_credit_note: 1,
            receivable: "Accounts receivable".to_owned(),
            revenue: "Sales".to_owned(),
            tax: "Tax payable".to_owned(),
            bank: "Bank".to_owned(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Account {
    Receivable,
    Revenue,
    Tax,
    Bank,
}

impl Setting for Books {
    const NAME: &'static str = "books";
}

impl Books {
    pub fn account(&self, account: Account) -> &str {
        match account {
            Account::Receivable => &self.receivable,
            Account::Revenue => &self.revenue,
            Account::Tax => &self.tax,
            Account::Bank => &self.bank,
        }
    }

    pub fn in_one_line(&self) -> String {
        let numbers = [
            Kind::Statement.number(self.next_statement),
            Kind::CreditNote.number(self.next_credit_note),
        ];
        let accounts = [&self.receivable, &self.revenue, &self.tax, &self.bank].map(String::clone);
        [numbers.join(" · "), accounts.join(" · ")].join(" · ")
    }

    pub(super) async fn next_serial<'a>(
        &self,
        kind: Kind,
        target: impl Into<Target<'a>>,
    ) -> Result<i64> {
        let lowest =
            if kind == Kind::Statement { self.next_statement } else { self.next_credit_note };
        Ok(lowest.max(first_unused(kind, target).await?))
    }

    pub async fn current(target: &mut Target<'_>) -> Result<Self> {
        let stored = Self::load(&mut *target).await?;
        Ok(Self {
            next_statement: stored.next_serial(Kind::Statement, &mut *target).await?,
            next_credit_note: stored.next_serial(Kind::CreditNote, target).await?,
            ..stored
        })
    }
}

impl Marked for Books {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl BillingDesk {
    pub async fn books(&self, actor: &Actor) -> Result<Books> {
        actor.require(Permission::Read)?;
        Books::current(&mut (&self.db).into()).await
    }

    /// Numbers can be moved on, past those of an earlier system.
    pub async fn set_books(&self, actor: &Actor, typed: &TypedBooks) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        let old = Books::current(&mut (&mut tx).into()).await?;
        let unused = [
            first_unused(Kind::Statement, &mut tx).await?,
            first_unused(Kind::CreditNote, &mut tx).await?,
        ];
        let mut checks = Checks::default();
        let new = typed.check(&old, unused, &mut checks).ok_or_else(|| checks.into_error())?;
        if new == old {
            return Ok(());
        }
        actor.require_unchanged(&old)?;
        new.store(&mut tx).await?;
        let [old_value, new_value] = [old, new].map(|books| Some(books.in_one_line()));
        let entry = Entry { old_value, new_value, ..Entry::by(actor, Action::BooksChanged, "") };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}

async fn first_unused<'a>(kind: Kind, target: impl Into<Target<'a>>) -> Result<i64> {
    sql!(
        "SELECT COALESCE(MAX(serial), 0) + 1 FROM (SELECT MAX(serial) AS serial FROM statements WHERE kind = ?
             UNION ALL SELECT serial FROM spent_numbers WHERE kind = ?) AS used",
        kind,
        kind
    )
        .one(target)
        .await
}

impl TypedBooks {
    fn check(&self, old: &Books, unused: [i64; 2], checks: &mut Checks) -> Option<Books> {
        let mut serial = |field, typed: &str, unused: i64| {
            let read = input::unless_blank(typed, |typed| match input::whole_number(typed)? {
                serial if serial > MAX_SERIAL => Err(Problem::NumberTooLarge),
                serial if serial < unused => {
                    Err(BillingProblem::NumberUsed { limit: unused.try_into().unwrap_or_default() }
                        .into())
                }
                serial => Ok(serial),
            });
            checks.field(field, read)
        };
        let next_statement = serial("next_statement", &self.next_statement, unused[0]);
        let next_credit_note = serial("next_credit_note", &self.next_credit_note, unused[1]);
        let [receivable, revenue, tax, bank] = [
            ("receivable", &self.receivable),
            ("revenue", &self.revenue),
            ("tax", &self.tax),
            ("bank", &self.bank),
        ]
        .map(|(field, typed)| checks.field(field, input::required_line(typed, MAX_ACCOUNT_CHARS)));
        Some(Books {
            next_statement: next_statement?.unwrap_or(old.next_statement),
            next_credit_note: next_credit_note?.unwrap_or(old.next_credit_note),
            receivable: receivable?,
            revenue: revenue?,
            tax: tax?,
            bank: bank?,
        })
    }
}
