use access::prelude::*;
use billing::{
    BillingProblem,
    companies::{Whose, load_company},
    invoices::{Heading, Receivables, visible_heading},
};
use jiff::{ToSpan, civil::Date};
use model::Cash;
use platform::{ID_CODE_CHARS, fingerprint, form::Form};
use serde::Deserialize;

use super::{Payment, payment::find_payment};
use crate::{BooksDesk, BooksProblem, receivables::OpenBalances};

const MAX_NOTE_CHARS: usize = 200;
/// An earlier day is a slip in the year.
const MAX_YEARS_BACK: i64 = 5;

#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedPayment {
    /// Made when the form is shown, so that sending it twice records one payment.
    #[form(hidden)]
    pub key: String,
    pub amount: String,
    pub received_on: String,
    pub reference: String,
    /// Money that went back to a customer who was in credit.
    #[serde(default)]
    #[form(hidden)]
    pub is_refund: bool,
    /// Without it, a twin of an earlier payment, more than the company owes, or a day before the
    /// invoice's month is taken for a slip.
    #[serde(default)]
    #[form(hidden)]
    pub is_meant: bool,
}

struct NewPayment {
    id: String,
    amount: Cash,
    received_on: Date,
    note: String,
    reverses: Option<String>,
}

impl BooksDesk {
    pub async fn record_payment(
        &self,
        actor: &Actor,
        number: &str,
        typed: &TypedPayment,
    ) -> Result<Payment> {
        actor.require(Permission::Bill)?;
        let mut tx = self.db.write().await?;
        let invoice = visible_heading(actor, number, &mut tx).await?;
        let new = typed.check(&invoice, self.billing.today())?;
        if let Some(first) = find_payment(actor, &new.id, &mut tx).await? {
            let is_same = (first.amount, first.received_on, &first.note)
                == (new.amount, new.received_on, &new.note);
            return is_same.then_some(first).ok_or(Error::refused(BillingProblem::FormSentBefore));
        }
        if typed.is_refund {
            if new.amount.minor_units < invoice.balance.minor_units {
                return Err(Error::invalid(TypedPayment::AMOUNT, BooksProblem::AboveCredit));
            }
        } else if !invoice.stands() {
            return Err(Error::refused(BillingProblem::InvoiceNotStanding));
        }
        if !typed.is_meant {
            new.check_for_slips(&invoice, &mut tx).await?;
        }
        let payment = self.store_payment(actor, &invoice, new, &mut tx).await?;
        tx.commit().await.map(|()| payment)
    }

    /// Adds an entry of the opposite amount, unless the payment has one.
    pub async fn reverse_payment(&self, actor: &Actor, id: &str, reason: &str) -> Result<()> {
        actor.require(Permission::Bill)?;
        let note = input::required_line(reason, MAX_NOTE_CHARS)
            .map_err(|problem| Error::invalid("reason", problem))?;
        let mut tx = self.db.write().await?;
        let payment = find_payment(actor, id, &mut tx).await?;
        let payment = payment
            .filter(|one| one.reverses.is_none())
            .ok_or(Error::not_found(BooksProblem::NoSuchPayment))?;
        if payment.is_reversed {
            return Ok(());
        }
        let invoice = visible_heading(actor, &payment.invoice, &mut tx).await?;
        let reversal = NewPayment {
            id: format!("{id}-R"),
            amount: payment.amount.negated(),
            received_on: self.billing.today(),
            note,
            reverses: Some(payment.id),
        };
        self.store_payment(actor, &invoice, reversal, &mut tx).await?;
        tx.commit().await
    }

    async fn store_payment(
        &self,
        actor: &Actor,
        invoice: &Heading,
        new: NewPayment,
        tx: &mut Tx,
    ) -> Result<Payment> {
        let NewPayment { id, amount, received_on, note, reverses } = new;
        let insert = sql!(
            "INSERT INTO payments (id, invoice, amount, received_on, note, reverses, recorded_at, recorded_by)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            id,
            invoice.number,
            amount.minor_units,
            received_on,
            note,
            reverses,
            self.now(),
            actor.name(),
        );
        insert.run(&mut *tx).await?;
        OpenBalances.rebalance(invoice.company_id, tx).await?;
        let action = match reverses {
            Some(_) => Action::PaymentReversed,
            None if amount.is_negative() => Action::RefundRecorded,
            None => Action::PaymentRecorded,
        };
        let entry = Entry {
            new_value: Some(format!("{} · {amount} · {received_on}", invoice.number)),
            note: Some(note).filter(|note| !note.is_empty()),
            ..load_company(invoice.company_id, &mut *tx).await?.entry(actor, action)
        };
        self.access.audit(tx, entry).await?;
        find_payment(actor, &id, tx).await?.ok_or(Error::not_found(BooksProblem::NoSuchPayment))
    }
}

impl NewPayment {
    /// All at once, since one tick answers them all.
    async fn check_for_slips(&self, invoice: &Heading, tx: &mut Tx) -> Result<()> {
        let mut checks = Checks::default();
        let amount = self.slip_in_amount(invoice, tx).await?;
        let amount = checks.field(TypedPayment::AMOUNT, amount.map_or(Ok(()), Err));
        let is_in_time = self.received_on >= invoice.month.first_day().min(invoice.issued_on);
        let day = checks.field(
            TypedPayment::RECEIVED_ON,
            is_in_time.then_some(()).ok_or(BooksProblem::DayBeforeInvoice.into()),
        );
        amount.and(day).ok_or_else(|| checks.into_error())
    }

    async fn slip_in_amount(&self, invoice: &Heading, tx: &mut Tx) -> Result<Option<Problem>> {
        let owed = sql!("SELECT CAST(COALESCE(SUM(balance), 0) AS BIGINT) FROM open_balances")
            .then(Whose::from(invoice.company_id).only())
            .then(sql!("AND currency = ?", self.amount.currency));
        if self.amount.is_positive() && self.amount.minor_units > owed.one(&mut *tx).await? {
            return Ok(Some(BooksProblem::AboveOwed.into()));
        }
        let twin = sql!("SELECT ordinal FROM payments JOIN invoices ON number = invoice")
            .then(Whose::from(invoice.company_id).only())
            .then(sql!(
                "AND amount = ? AND received_on = ?",
                self.amount.minor_units,
                self.received_on
            ))
            .then(sql!(
                "AND NOT EXISTS (SELECT 1 FROM payments AS later WHERE reverses = payments.id)"
            ));
        Ok(twin.exists(tx).await?.then_some(BooksProblem::PaymentRepeated.into()))
    }
}

impl TypedPayment {
    fn check(&self, invoice: &Heading, today: Date) -> Result<NewPayment> {
        let mut checks = Checks::default();
        let amount = checks.field(
            TypedPayment::AMOUNT,
            input::positive_cash(&self.amount, invoice.total.currency),
        );
        let day = match self.received_on.trim().parse::<Date>() {
            Ok(day) if day > today => Err(BooksProblem::DayInFuture.into()),
            Ok(day) if day > today.saturating_sub(MAX_YEARS_BACK.years()) => Ok(day),
            _ => Err(Problem::NotADay),
        };
        let received_on = checks.field(TypedPayment::RECEIVED_ON, day);
        let note =
            checks.field(TypedPayment::REFERENCE, input::line(&self.reference, MAX_NOTE_CHARS));
        let (Some(amount), Some(received_on), Some(note)) = (amount, received_on, note) else {
            return Err(checks.into_error());
        };
        let amount = if self.is_refund { amount.negated() } else { amount };
        let code = fingerprint(format!("{} {}", invoice.number, self.key)).to_uppercase();
        Ok(NewPayment {
            id: format!("PM-{}", &code[..ID_CODE_CHARS]),
            amount,
            received_on,
            note,
            reverses: None,
        })
    }
}
