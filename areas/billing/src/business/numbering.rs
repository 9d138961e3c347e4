//! Invoices and credit notes each have one run of serial numbers, which never starts again.

use access::prelude::*;
use jiff::civil::Date;
use platform::{Marked, db::Setting, form::Form};
use serde::{Deserialize, Serialize};

use super::Pattern;
use crate::{BillingDesk, BillingProblem, invoices::Kind};

pub const MAX_SERIAL: i64 = 999_999_999;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Numbering {
    pub invoices: Series,
    pub credit_notes: Series,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Series {
    pub pattern: Pattern,
    /// As stored, the lowest that the next may have. From [`Numbering::current`], the very next.
    pub next: i64,
}

/// A blank leaves that part as it is.
#[derive(Debug, Clone, Default, Deserialize, Form)]
#[serde(default)]
pub struct TypedNumbering {
    pub invoice_pattern: String,
    pub next_invoice: String,
    pub credit_note_pattern: String,
    pub next_credit_note: String,
}

impl Default for Numbering {
    fn default() -> Self {
        let series = |pattern| Series { pattern: Pattern::fixed(pattern), next: 1 };
        Self { invoices: series("INV-{YYYY}-{00000}"), credit_notes: series("CN-{YYYY}-{00000}") }
    }
}

impl Setting for Numbering {
    const NAME: &'static str = "numbering";
}

impl Marked for Numbering {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl Series {
    pub fn next_number(&self, day: Date) -> String {
        self.pattern.number(self.next, day)
    }
}

impl Numbering {
    pub fn of(&self, kind: Kind) -> &Series {
        if kind == Kind::CreditNote { &self.credit_notes } else { &self.invoices }
    }

    pub fn in_one_line(&self, day: Date) -> String {
        [&self.invoices, &self.credit_notes].map(|series| series.next_number(day)).join(" · ")
    }

    pub async fn current(target: &mut Target<'_>) -> Result<Self> {
        let mut numbering = Self::load(&mut *target).await?;
        let Self { invoices, credit_notes } = &mut numbering;
        for (kind, series) in [(Kind::Invoice, invoices), (Kind::CreditNote, credit_notes)] {
            series.next = series.next.max(first_unused(kind, &mut *target).await?);
        }
        Ok(numbering)
    }

    /// The next serial and its number. It is counted from the rows themselves, under the write lock,
    /// since a database's sequence would lose one with every transaction that rolls back.
    pub(crate) async fn take(kind: Kind, day: Date, tx: &mut Tx) -> Result<(i64, String)> {
        let Series { pattern, next } = Self::load(&mut *tx).await?.of(kind).clone();
        let mut serial = next.max(first_unused(kind, &mut *tx).await?);
        // An earlier pattern, or an earlier system, may have given the same text to another document.
        loop {
            let number = pattern.number(serial, day);
            let taken = sql!("SELECT serial FROM invoices WHERE UPPER(number) = UPPER(?)", number);
            if !taken.exists(&mut *tx).await? {
                return Ok((serial, number));
            }
            serial += 1;
        }
    }
}

impl BillingDesk {
    pub async fn numbering(&self, actor: &Actor) -> Result<Numbering> {
        actor.require(Permission::Read)?;
        Numbering::current(&mut (&self.db).into()).await
    }

    /// Numbers can be moved on, past those of an earlier system.
    pub async fn set_numbering(&self, actor: &Actor, typed: &TypedNumbering) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        let old = Numbering::current(&mut (&mut tx).into()).await?;
        let unused = [
            first_unused(Kind::Invoice, &mut tx).await?,
            first_unused(Kind::CreditNote, &mut tx).await?,
        ];
        let new = typed.check(&old, unused)?;
        if new == old {
            return Ok(());
        }
        actor.require_unchanged(&old)?;
        new.store(&mut tx).await?;
        let [old_value, new_value] = [old, new].map(|one| Some(one.in_one_line(self.today())));
        let entry = Entry::by(actor, Action::NumberingChanged, "");
        self.access.audit(&mut tx, Entry { old_value, new_value, ..entry }).await?;
        tx.commit().await
    }
}

async fn first_unused<'a>(kind: Kind, target: impl Into<Target<'a>>) -> Result<i64> {
    let highest = sql!(
        "SELECT COALESCE(MAX(serial), 0) + 1 FROM (SELECT MAX(serial) AS serial FROM invoices WHERE kind = ?
             UNION ALL SELECT serial FROM spent_numbers WHERE kind = ?) AS used",
        kind,
        kind
    );
    highest.one(target).await
}

impl TypedNumbering {
    fn check(&self, old: &Numbering, unused: [i64; 2]) -> Result<Numbering> {
        let mut checks = Checks::default();
        let mut series = |old: &Series, fields: [&'static str; 2], typed: [&str; 2], unused| {
            let pattern = checks.field(fields[0], input::unless_blank(typed[0], str::parse));
            let next = input::unless_blank(typed[1], |typed| Series::read_next(typed, unused));
            let next = checks.field(fields[1], next)?.unwrap_or(old.next);
            Some(Series { pattern: pattern?.unwrap_or(old.pattern.clone()), next })
        };
        let invoices = series(
            &old.invoices,
            [Self::INVOICE_PATTERN, Self::NEXT_INVOICE],
            [&self.invoice_pattern, &self.next_invoice],
            unused[0],
        );
        let credit_notes = series(
            &old.credit_notes,
            [Self::CREDIT_NOTE_PATTERN, Self::NEXT_CREDIT_NOTE],
            [&self.credit_note_pattern, &self.next_credit_note],
            unused[1],
        );
        let (invoices, credit_notes) =
            invoices.zip(credit_notes).ok_or_else(|| checks.into_error())?;
        // Each would take numbers from the other, and both runs would have gaps. The highest
        // serial has no leading zeros to tell them apart.
        let [one, other] =
            [&invoices, &credit_notes].map(|it| it.pattern.number(MAX_SERIAL, Date::MAX));
        if one.eq_ignore_ascii_case(&other) {
            return Err(Error::invalid(Self::CREDIT_NOTE_PATTERN, BillingProblem::PatternsAlike));
        }
        Ok(Numbering { invoices, credit_notes })
    }
}

impl Series {
    /// A typed serial, which may not be below `lowest`.
    pub fn read_next(typed: &str, lowest: i64) -> std::result::Result<i64, Problem> {
        match input::whole_number(typed)? {
            serial if serial > MAX_SERIAL => Err(Problem::NumberTooLarge),
            serial if serial < lowest => {
                let limit = lowest.try_into().unwrap_or_default();
                Err(BillingProblem::NumberUsed { limit }.into())
            }
            serial => Ok(serial),
        }
    }
}
