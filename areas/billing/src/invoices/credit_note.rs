//! The only way to correct an invoice.

use access::prelude::*;
use model::Cash;
use platform::form::Form;
use serde::Deserialize;

use super::{
    BilledExtra, Content, Figures, Heading, HomeFigures, Invoice, Kind, Line, LineKind, Reduction,
    Tax,
    formalities::Formalities,
    invoice::{headings, with_content},
    issue::MAX_REASON_CHARS,
    late::{late_bills, reread_among},
    late_changes::bills_on,
    may_bill::{require_connection_in_use, require_none_archived},
    store::NewDocument,
    visible_heading,
};
use crate::{BillingDesk, BillingProblem, companies::load_company, pricing::Tariff};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Correction {
    /// Takes an amount off. The invoice stands, and its month stays closed.
    Reduce,
    /// Takes all of it back, so that the month is a draft again. The new invoice gives the same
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
    /// Which part a reduction is off. Only for an invoice with several tax codes.
    #[serde(default)]
    pub tax_code: String,
    pub reason: String,
    /// How many credit notes the invoice had when the form was shown, so that sending it twice
    /// issues one.
    #[form(hidden)]
    pub earlier: usize,
}

impl BillingDesk {
    pub async fn credit_notes_of(&self, actor: &Actor, number: &str) -> Result<Vec<Heading>> {
        credit_notes(&self.heading(actor, number).await?.number, &self.db).await
    }

    /// What the credit note would say. Changes nothing.
    pub async fn preview_credit_note(
        &self,
        actor: &Actor,
        number: &str,
        typed: &TypedCreditNote,
    ) -> Result<Figures> {
        actor.require(Permission::Bill)?;
        self.check_printable(&typed.reason).await?;
        let (_, _, content) =
            Box::pin(typed.work_out(actor, number, &mut (&self.db).into())).await?;
        Ok(content.figures)
    }

    pub async fn issue_credit_note(
        &self,
        actor: &Actor,
        number: &str,
        typed: &TypedCreditNote,
    ) -> Result<Heading> {
        actor.require(Permission::Bill)?;
        self.check_printable(&typed.reason).await?;
        let mut tx = self.db.write().await?;
        let (correction, invoice, mut content) =
            Box::pin(typed.work_out(actor, number, &mut (&mut tx).into())).await?;
        require_connection_in_use(Kind::CreditNote, number, &mut tx).await?;
        let company = load_company(invoice.company_id, &mut tx).await?;
        content.issuer = Formalities::load(&mut (&mut tx).into()).await?.issuer(&company);
        let new = NewDocument {
            kind: Kind::CreditNote,
            company: &company,
            month: invoice.month,
            is_monthly: invoice.is_monthly,
            issued_on: self.today(),
            content: &content,
            corrects: Some(number),
            request_key: None,
        };
        let note = Box::pin(self.store_document(actor, new, &mut tx)).await?;
        if correction != Correction::Reduce {
            reopen(&invoice, &mut tx).await?;
        }
        let note = self.rebalanced(&company, &note, &mut tx).await?;
        tx.commit().await.map(|()| note)
    }

    /// Only the reason, so that an invoice which cannot be printed can still be cancelled.
    async fn check_printable(&self, reason: &str) -> Result<()> {
        match self.missing_scripts(vec![reason.to_owned()]).await?.as_slice() {
            [Some(_)] => Err(Error::invalid(TypedCreditNote::REASON, BillingProblem::NoFont)),
            _ => Ok(()),
        }
    }
}

impl Invoice {
    /// Those that it took over from the invoice which it replaces, and those of its `credit_notes`.
    pub fn reductions(&self, credit_notes: &[Heading]) -> impl Iterator<Item = Reduction> {
        let own = credit_notes
            .iter()
            .map(|note| Reduction { number: note.number.clone(), amount: note.subtotal });
        self.content.carries.iter().cloned().chain(own)
    }
}

async fn credit_notes<'a>(number: &str, target: impl Into<Target<'a>>) -> Result<Vec<Heading>> {
    headings().then(sql!("WHERE corrects = ? ORDER BY serial", number)).all(target).await
}

/// The new invoice would take the bills as they now are, and so get round the approver.
async fn require_settled_bills(invoice: &Heading, target: &mut Target<'_>) -> Result<()> {
    let tariff = Tariff::load(invoice.company_id.into(), &mut *target).await?;
    let late = late_bills(reread_among(bills_on(&invoice.number)), &tariff, target).await?;
    let is_settled = late.iter().all(|one| one.change.review.lets_it_be_carried());
    is_settled.then_some(()).ok_or(Error::refused(BillingProblem::BillChangeUnaccepted))
}

async fn reopen(cancelled: &Heading, tx: &mut Tx) -> Result<()> {
    let number = &cancelled.number;
    sql!("DELETE FROM invoice_mail WHERE invoice = ? AND sent_at IS NULL", number)
        .run(&mut *tx)
        .await?;
    if !cancelled.is_monthly {
        return Ok(());
    }
    for change in [
        sql!("DELETE FROM closed_bills WHERE invoice = ?", number),
        sql!("INSERT INTO unreplaced_invoices (invoice) VALUES (?)", number),
        // The late changes that it carried are to be found again.
        sql!(
            "UPDATE closed_bills SET charged_read_at = NULL
             WHERE (connection_id, uin) IN (SELECT connection_id, uin FROM company_accounts WHERE company_id = ?)",
            cancelled.company_id
        ),
    ] {
        change.run(&mut *tx).await?;
    }
    Ok(())
}

/// An amount to take off, with the place of its tax among those that are left.
type Part = (usize, Cash);

impl TypedCreditNote {
    /// With the invoice's heading, and the note's content.
    async fn work_out(
        &self,
        actor: &Actor,
        number: &str,
        target: &mut Target<'_>,
    ) -> Result<(Correction, Heading, Content)> {
        let invoice =
            with_content(visible_heading(actor, number, &mut *target).await?, &mut *target).await?;
        if !invoice.heading.stands() {
            return Err(Error::refused(BillingProblem::InvoiceNotStanding));
        }
        let earlier = credit_notes(number, &mut *target).await?;
        if earlier.len() != self.earlier {
            return Err(Error::refused(BillingProblem::CreditedMeanwhile));
        }
        let mut left = invoice.content.figures.taxes.clone();
        let notes = sql!("SELECT content FROM invoices WHERE corrects = ?", number);
        for taken in notes
            .all::<Content>(&mut *target)
            .await?
            .into_iter()
            .flat_map(|note| note.figures.taxes)
        {
            for part in left.iter_mut().filter(|part| part.code == taken.code) {
                (part.base, part.amount) =
                    (part.base.checked_add(taken.base)?, part.amount.checked_add(taken.amount)?);
            }
        }
        let (correction, reduction, reason) = self.check(&left)?;
        if correction != Correction::Reduce {
            require_none_archived(&invoice.content.accounts, target).await?;
            require_settled_bills(&invoice.heading, target).await?;
        }
        let carries =
            invoice.reductions(&earlier).filter(|_| correction == Correction::Cancel).collect();
        let Invoice { heading, content } = invoice;
        let content = Content {
            reason: Some(reason),
            carries,
            ..credited(content, &earlier, left, reduction)?
        };
        Ok((correction, heading, content))
    }

    /// `left` is what earlier notes have left under each tax code. A reduction comes with its place there.
    fn check(&self, left: &[Tax]) -> Result<(Correction, Option<Part>, String)> {
        let mut checks = Checks::default();
        let correction = checks.field(Self::CORRECTION, input::choice(&self.correction));
        let mut reduction = Some(None);
        if correction == Some(Correction::Reduce) {
            let place =
                left.iter().position(|part| left.len() == 1 || part.code.code == self.tax_code);
            reduction =
                checks.field(Self::TAX_CODE, place.ok_or(Problem::NotAChoice)).and_then(|place| {
                    let most = left[place].base;
                    let amount =
                        input::positive_cash(&self.amount, most.currency).and_then(|amount| {
                            let fits = amount.minor_units <= most.minor_units;
                            fits.then_some(amount).ok_or(BillingProblem::AboveInvoice.into())
                        });
                    checks.field(Self::AMOUNT, amount).map(|amount| Some((place, amount)))
                });
        }
        let reason =
            checks.field(Self::REASON, input::required_line(&self.reason, MAX_REASON_CHARS));
        let (Some(correction), Some(reduction), Some(reason)) = (correction, reduction, reason)
        else {
            return Err(checks.into_error());
        };
        Ok((correction, reduction, reason))
    }
}

/// Takes `reduction` off, or without one all that is left. The tax and the home value that stay are
/// those of what stays, so several notes cannot give back more than was charged.
fn credited(
    invoice: Content,
    earlier: &[Heading],
    left: Vec<Tax>,
    reduction: Option<(usize, Cash)>,
) -> Result<Content> {
    let currency = invoice.figures.total.currency;
    let before = Figures::taxed(Vec::new(), left.clone(), currency)?;
    let mut taxes = Vec::new();
    for (index, part) in left.into_iter().enumerate() {
        let taken = match reduction {
            None => part.base,
            Some((place, amount)) if place == index => amount,
            Some(_) => continue,
        };
        let stays = Tax::on(part.base.checked_sub(taken)?, part.code)?;
        taxes.push(Tax {
            base: taken.negated(),
            amount: stays.amount.checked_sub(part.amount)?,
            ..stays
        });
    }
    let (lines, extras) = match reduction {
        Some((_, amount)) => {
            (vec![Line { kind: LineKind::Credit, amount: amount.negated() }], Vec::new())
        }
        None => {
            let credited = earlier.iter().map(|note| Line {
                kind: LineKind::CreditedBefore { number: note.number.clone() },
                amount: note.subtotal.negated(),
            });
            let extras =
                invoice.extras.iter().map(|one| BilledExtra { amount: -one.amount, ..one.clone() });
            (
                invoice.figures.lines.iter().map(taken_back).chain(credited).collect(),
                extras.collect(),
            )
        }
    };
    let figures = Figures::taxed(lines, taxes, currency)?;
    let home = invoice.home.map(|HomeFigures { rate, .. }| {
        let (subtotal, tax) =
            (before.subtotal.checked_add(figures.subtotal)?, before.tax.checked_add(figures.tax)?);
        HomeFigures::of(subtotal, tax, rate)?.less(HomeFigures::of(
            before.subtotal,
            before.tax,
            rate,
        )?)
    });
    Ok(Content {
        home: home.transpose()?,
        figures,
        extras,
        credit_used: None,
        replaces: None,
        ..invoice
    })
}

fn taken_back(line: &Line) -> Line {
    let mut kind = line.kind.clone();
    if let LineKind::Usage(priced) | LineKind::LateChange { priced, .. } = &mut kind {
        priced.usage.list_price = priced.usage.list_price.negated();
        priced.usage.customer_price = priced.usage.customer_price.negated();
    }
    Line { kind, amount: line.amount.negated() }
}
