//! The only way to correct a statement.

use access::prelude::*;
use model::Cash;
use platform::form::Form;
use serde::Deserialize;
use usage::bills::Bill;

use super::{
    Content, Figures, Heading, Issuer, Kind, Line, LineKind, Reduction, Statement,
    bill_change::change_to,
    issue::MAX_REASON_CHARS,
    statement::{headings, load_statement},
    store::NewStatement,
};
use crate::{BillingDesk, BillingProblem};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Correction {
    /// Takes an amount off. The statement stands, and its month stays closed.
    Reduce,
    /// Takes all of it back, so that the month is a draft again. The new statement gives the same
    /// reductions.
    Cancel,
    /// The same, for when the new price makes up for them.
    CancelWithoutReductions,
}

#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedCreditNote {
    #[serde(default)]
    pub correction: String,
    /// Before tax. Only for a reduction.
    pub amount: String,
    pub reason: String,
    /// How many credit notes the statement had when the form was shown, so that sending it twice
    /// issues one.
    #[form(hidden)]
    pub earlier: usize,
}

impl BillingDesk {
    pub async fn credit_notes_of(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
    ) -> Result<Vec<Heading>> {
        credit_notes(self.connections.connection(actor, connection).await?.id, number, &self.db)
            .await
    }

    /// The numbers of later statements that carry a change to this one's bill, at its prices.
    pub async fn carriers_of_changes(&self, actor: &Actor, of: &Heading) -> Result<Vec<String>> {
        actor.require(Permission::Read)?;
        let later = sql!("SELECT number FROM statements AS later")
            .then(of.customer().only())
            .then(sql!(
                "AND month > ? AND corrects IS NULL
                 AND EXISTS (SELECT 1 FROM billed_usage WHERE statement = number AND billed_usage.month = ?)
                 AND NOT EXISTS (SELECT 1 FROM statements WHERE corrects = later.number AND cancels = 1)
                 ORDER BY serial",
                of.month,
                of.month
            ));
        later.all(&self.db).await
    }

    /// What the credit note would say. Changes nothing.
    pub async fn preview_credit_note(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
        typed: &TypedCreditNote,
    ) -> Result<Figures> {
        actor.require(Permission::Bill)?;
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let statement = load_statement(connection_id, number, &self.db).await?;
        let earlier = credit_notes(connection_id, number, &self.db).await?;
        self.check_printable(&typed.reason).await?;
        let (correction, figures, _) = typed.check(&statement, &earlier)?;
        require_settled_bill(correction, &statement.heading, &mut (&self.db).into()).await?;
        Ok(figures)
    }

    pub async fn issue_credit_note(
        &self,
        actor: &Actor,
        connection: &str,
        number: &str,
        typed: &TypedCreditNote,
    ) -> Result<Heading> {
        actor.require(Permission::Bill)?;
        let connection = self.connections.connection(actor, connection).await?;
        self.check_printable(&typed.reason).await?;
        let mut tx = self.db.write().await?;
        let statement = load_statement(connection.id, number, &mut tx).await?;
        let earlier = credit_notes(connection.id, number, &mut tx).await?;
        let (correction, figures, reason) = typed.check(&statement, &earlier)?;
        require_settled_bill(correction, &statement.heading, &mut (&mut tx).into()).await?;

        let carries =
            statement.reductions(&earlier).filter(|_| correction == Correction::Cancel).collect();
        let Statement { heading, content } = statement;
        let issuer = Issuer::load(&connection, &mut (&mut tx).into()).await?;
        let new = NewStatement {
            kind: Kind::CreditNote,
            customer: heading.customer(),
            month: heading.month,
            content: Content {
                issuer,
                figures,
                credit_used: None,
                replaces: None,
                reason: Some(reason),
                carries,
                ..content
            },
            corrects: Some(heading.number.clone()),
        };
        let note = Box::pin(self.store_statement(actor, new, &mut tx)).await?;
        if correction != Correction::Reduce {
            reopen(&heading, &mut tx).await?;
        }
        tx.commit().await.map(|()| note)
    }

    /// Only the reason, so that a statement which cannot be printed can still be cancelled.
    async fn check_printable(&self, reason: &str) -> Result<()> {
        match self.missing_scripts(vec![reason.to_owned()]).await?.as_slice() {
            [Some(_)] => Err(Error::invalid(TypedCreditNote::REASON, BillingProblem::NoFont)),
            _ => Ok(()),
        }
    }
}

impl Statement {
    /// Those that it took over from the statement which it replaces, and those of its `credit_notes`.
    pub fn reductions(&self, credit_notes: &[Heading]) -> impl Iterator<Item = Reduction> {
        let own = credit_notes
            .iter()
            .map(|note| Reduction { number: note.number.clone(), amount: note.subtotal });
        self.content.carries.iter().cloned().chain(own)
    }
}

async fn credit_notes<'a>(
    connection_id: i64,
    number: &str,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Heading>> {
    let its =
        sql!("WHERE connection_id = ? AND corrects = ? ORDER BY serial", connection_id, number);
    headings().then(its).all(target).await
}

/// The new statement would take the bill as it now is, and so get round the approver.
async fn require_settled_bill(
    correction: Correction,
    statement: &Heading,
    target: &mut Target<'_>,
) -> Result<()> {
    if correction == Correction::Reduce {
        return Ok(());
    }
    let bill = Bill { customer: statement.customer(), month: statement.month };
    match Box::pin(change_to(bill, target)).await? {
        Some(change) if !change.review.lets_it_be_carried() => {
            Err(Error::refused(BillingProblem::BillChangeUnaccepted))
        }
        _ => Ok(()),
    }
}

async fn reopen(cancelled: &Heading, tx: &mut Tx) -> Result<()> {
    let number = &cancelled.number;
    for change in [
        sql!("DELETE FROM closed_bills")
            .then(cancelled.customer().only())
            .then(sql!("AND statement = ?", number)),
        // The late changes that it carried are to be found again.
        sql!("UPDATE closed_bills SET charged_read_at = NULL").then(cancelled.customer().only()),
        sql!("DELETE FROM statement_mail WHERE statement = ? AND sent_at IS NULL", number),
    ] {
        change.run(&mut *tx).await?;
    }
    Ok(())
}

impl TypedCreditNote {
    fn check(
        &self,
        statement: &Statement,
        earlier: &[Heading],
    ) -> Result<(Correction, Figures, String)> {
        let Statement { heading, content: Content { figures, .. } } = statement;
        if !heading.stands() {
            return Err(Error::refused(BillingProblem::StatementNotStanding));
        }
        if earlier.len() != self.earlier {
            return Err(Error::refused(BillingProblem::CreditedMeanwhile));
        }
        let (mut subtotal, mut tax) = (figures.subtotal, figures.tax);
        for note in earlier {
            (subtotal, tax) = (subtotal.checked_add(note.subtotal)?, tax.checked_add(note.tax)?);
        }

        let mut checks = Checks::default();
        let correction = checks.field(TypedCreditNote::CORRECTION, input::choice(&self.correction));
        let amount = input::positive_cash(&self.amount, subtotal.currency).and_then(|amount| {
            (amount.minor_units <= subtotal.minor_units)
                .then_some(amount)
                .ok_or(BillingProblem::AboveStatement.into())
        });
        let amount = match correction {
            Some(Correction::Reduce) => checks.field(TypedCreditNote::AMOUNT, amount),
            _ => Some(subtotal),
        };
        let reason = checks
            .field(TypedCreditNote::REASON, input::required_line(&self.reason, MAX_REASON_CHARS));
        let (Some(correction), Some(amount), Some(reason)) = (correction, amount, reason) else {
            return Err(checks.into_error());
        };

        let lines = match correction {
            Correction::Reduce => vec![Line { kind: LineKind::Credit, amount: amount.negated() }],
            Correction::Cancel | Correction::CancelWithoutReductions => {
                let credited = earlier.iter().map(|note| Line {
                    kind: LineKind::CreditedBefore { number: note.number.clone() },
                    amount: note.subtotal.negated(),
                });
                figures.lines.iter().map(taken_back).chain(credited).collect()
            }
        };
        // The tax that stays is that on what stays, so several notes cannot give back more than was charged.
        let (tax_percent, stays) = (figures.tax_percent, subtotal.checked_sub(amount)?);
        let tax =
            Cash::rounded(tax_percent.of(stays.exact())?, stays.currency)?.checked_sub(tax)?;
        let (subtotal, total) = (amount.negated(), tax.checked_sub(amount)?);
        Ok((correction, Figures { lines, subtotal, tax_percent, tax, total }, reason))
    }
}

fn taken_back(line: &Line) -> Line {
    let mut kind = line.kind.clone();
    if let LineKind::Usage(priced) | LineKind::LateChange { priced, .. } = &mut kind {
        priced.usage.list_price = priced.usage.list_price.negated();
        priced.usage.customer_price = priced.usage.customer_price.negated();
    }
    Line { kind, amount: line.amount.negated() }
}
