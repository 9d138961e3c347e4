//! Invoices and payments as double entries, for an accounting system.

use access::prelude::*;
use billing::invoices::Heading;
use jiff::civil::Date;
use model::{Cash, Paging};

use crate::{
    BooksDesk,
    accounts::Account,
    receivables::{Payment, PaymentFilter},
};

/// The postings of one entry add up to zero.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Posting {
    pub entry: String,
    pub date: Date,
    pub account: Account,
    /// A debit is positive.
    pub amount: Cash,
    /// That of the invoice's first account.
    pub account_id: Option<String>,
    pub customer: String,
    /// The number of the invoice that it concerns.
    pub invoice: String,
}

impl BooksDesk {
    /// Of the invoices issued and the payments recorded in a month, whichever months they are for.
    pub async fn postings_recorded_in(&self, actor: &Actor, month: Month) -> Result<Vec<Posting>> {
        let recorded = PaymentFilter::RecordedIn(month);
        let payments = self.payments(actor, recorded, Paging::WHOLE).await?.items;
        let issued = self.billing.invoices_issued_in(actor, month).await?;
        let paid = payments.iter().rev().flat_map(Payment::postings);
        Ok(issued.iter().flat_map(Heading::postings).chain(paid).collect())
    }
}

/// What the journal enters.
pub trait Posted {
    fn postings(&self) -> Vec<Posting>;
}

impl Posted for Heading {
    fn postings(&self) -> Vec<Posting> {
        let parts = [
            (Account::Receivable, self.total),
            (Account::Revenue, self.subtotal.negated()),
            (Account::Tax, self.tax.negated()),
        ];
        // One for nothing at all still appears, so that its number is not missed.
        let parts = parts
            .into_iter()
            .filter(|(account, amount)| *account != Account::Tax || !amount.is_zero());
        let posting = |(account, amount)| Posting {
            entry: self.number.clone(),
            date: self.issued_on,
            account,
            amount,
            account_id: self.account_id.clone(),
            customer: self.recipient.clone(),
            invoice: self.corrects.clone().unwrap_or_else(|| self.number.clone()),
        };
        parts.map(posting).collect()
    }
}

impl Posted for Payment {
    fn postings(&self) -> Vec<Posting> {
        let posting = |(account, amount)| Posting {
            entry: self.id.clone(),
            date: self.received_on,
            account,
            amount,
            account_id: self.account_id.clone(),
            customer: self.recipient.clone(),
            invoice: self.invoice.clone(),
        };
        [(Account::Bank, self.amount), (Account::Receivable, self.amount.negated())]
            .map(posting)
            .into()
    }
}
