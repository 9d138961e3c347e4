use access::prelude::*;
use billing::companies::seeing;
use jiff::civil::Date;
use model::{Cash, CompanyId, Page, Paging};

use crate::{BooksDesk, BooksProblem};

/// A payment, a refund, which is negative, or the reversal of either.
#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Payment {
    pub id: String,
    /// The number of the invoice that it was recorded against.
    pub invoice: String,
    /// That invoice's.
    pub month: Month,
    pub company_id: CompanyId,
    pub account_id: Option<String>,
    pub recipient: String,
    #[row(cash)]
    pub amount: Cash,
    /// For a reversal, the day on which it was recorded.
    pub received_on: Date,
    /// The bank's reference, or why it was reversed.
    pub note: String,
    pub reverses: Option<String>,
    pub is_reversed: bool,
    pub recorded_at: Timestamp,
    pub recorded_by: String,
}

#[derive(Debug, Clone, Copy)]
pub enum PaymentFilter<'a> {
    Company(CompanyId),
    Invoice(&'a str),
    /// Not by the day of receipt, so that a past month's list never grows.
    RecordedIn(Month),
}

impl Payment {
    pub fn can_be_reversed(&self) -> bool {
        self.reverses.is_none() && !self.is_reversed
    }
}

impl BooksDesk {
    /// Newest first.
    pub async fn payments(
        &self,
        actor: &Actor,
        filter: PaymentFilter<'_>,
        paging: Paging,
    ) -> Result<Page<Payment>> {
        let only = match filter {
            PaymentFilter::Company(id) => sql!("AND company_id = ?", id),
            PaymentFilter::Invoice(number) => sql!("AND invoice = ?", number),
            PaymentFilter::RecordedIn(month) => {
                sql!(
                    "AND recorded_at >= ? AND recorded_at < ?",
                    month.starts_at(),
                    month.next().starts_at()
                )
            }
        };
        let all = payments(actor)?.then(only);
        all.page(sql!("ORDER BY ordinal DESC"), paging, &self.db).await
    }

    pub async fn payment(&self, actor: &Actor, id: &str) -> Result<Payment> {
        let found = find_payment(actor, id, &self.db).await?;
        found.ok_or(Error::not_found(BooksProblem::NoSuchPayment))
    }
}

pub(super) async fn find_payment<'a>(
    actor: &Actor,
    id: &str,
    target: impl Into<Target<'a>>,
) -> Result<Option<Payment>> {
    payments(actor)?.then(sql!("AND id = ?", id)).optional(target).await
}

fn payments(actor: &Actor) -> Result<Sql> {
    actor.require(Permission::Read)?;
    let all = sql!(
        "SELECT payments.*, month, company_id, account_id, recipient, currency,
             (SELECT COUNT(*) FROM payments AS later WHERE reverses = payments.id) AS is_reversed
         FROM payments JOIN invoices ON number = invoice WHERE"
    );
    Ok(all.then(seeing(actor, "company_id")))
}
