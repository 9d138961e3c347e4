use access::prelude::*;
use jiff::civil::Date;
use model::{Cash, Page, Paging};

use crate::{BooksDesk, BooksProblem};

/// A payment, a refund, which is negative, or the reversal of either.
#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Payment {
    pub id: String,
    /// The number of the statement that it was recorded against.
    pub statement: String,
    /// That statement's.
    pub month: Month,
    pub uin: Uin,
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
    Customer(Uin),
    Statement(&'a str),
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
        connection: &str,
        filter: PaymentFilter<'_>,
        paging: Paging,
    ) -> Result<Page<Payment>> {
        let only = match filter {
            PaymentFilter::Customer(uin) => sql!("AND uin = ?", uin),
            PaymentFilter::Statement(number) => sql!("AND statement = ?", number),
            PaymentFilter::RecordedIn(month) => {
                sql!(
                    "AND recorded_at >= ? AND recorded_at < ?",
                    month.starts_at(),
                    month.next().starts_at()
                )
            }
        };
        let all = payments(self.connections.connection(actor, connection).await?.id).then(only);
        all.page(sql!("ORDER BY ordinal DESC"), paging, &self.db).await
    }

    pub async fn payment(&self, actor: &Actor, connection: &str, id: &str) -> Result<Payment> {
        let found =
            find_payment(self.connections.connection(actor, connection).await?.id, id, &self.db)
                .await?;
        found.ok_or(Error::not_found(BooksProblem::NoSuchPayment))
    }
}

pub(super) async fn find_payment<'a>(
    connection_id: i64,
    id: &str,
    target: impl Into<Target<'a>>,
) -> Result<Option<Payment>> {
    payments(connection_id).then(sql!("AND id = ?", id)).optional(target).await
}

pub fn payments(connection_id: i64) -> Sql {
    sql!(
        "SELECT payments.*, month, uin, recipient, currency,
             (SELECT COUNT(*) FROM payments AS later WHERE reverses = payments.id) AS is_reversed
         FROM payments JOIN statements ON number = statement WHERE connection_id = ?",
        connection_id
    )
}
