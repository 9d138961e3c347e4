use access::prelude::*;
use customers::{CustomerRow, revisions::Subject};

use super::draft::Bookmark;
use crate::{UsageDesk, bills::Payment};

/// One customer's month.
#[derive(Debug, Clone, Copy)]
pub struct Bill {
    pub customer: CustomerRow,
    pub month: Month,
}

/// The copy that readers see.
#[derive(FromRow)]
pub(super) struct InUse {
    pub(super) copy_id: i64,
    #[row(flatten)]
    pub(super) bookmark: Bookmark,
    pub(super) read_at: Timestamp,
    pub(super) whole_read_at: Option<Timestamp>,
    pub(super) payment: Option<Payment>,
    /// What the latest check found, even if lines have come since.
    pub(super) difference: Option<Amount>,
    pub(super) total_before_loss: Option<Amount>,
}

impl Bill {
    pub fn only(self) -> Sql {
        self.customer.only().then(sql!("AND month = ?", self.month))
    }

    pub(crate) fn name(self) -> String {
        format!("bill {} {} {}", self.customer.connection_id, self.customer.uin, self.month)
    }

    pub(super) async fn in_use<'a>(self, target: impl Into<Target<'a>>) -> Result<Option<InUse>> {
        sql!("SELECT * FROM (SELECT * FROM customer_bills")
            .then(self.only())
            .then(sql!(") AS bills JOIN bill_copies ON id = copy_id"))
            .optional(target)
            .await
    }

    /// Every change to the bill's row goes through here, so that no summary outlives it.
    pub(super) async fn set(self, columns: Sql, tx: &mut Tx) -> Result<()> {
        sql!("UPDATE customer_bills SET").then(columns).then(self.only()).run(&mut *tx).await?;
        Subject::Bills(self.month).revise(self.customer.connection_id, tx).await
    }

    /// Takes the bill as it now is, though an earlier reading held much more.
    pub async fn accept_loss(self, tx: &mut Tx) -> Result<()> {
        self.set(sql!("total_before_loss = NULL"), tx).await
    }

    /// As [`Self::set`], in a transaction of its own.
    pub(super) async fn note(self, columns: Sql, desk: &UsageDesk) -> Result<()> {
        let mut tx = desk.db.write_bulk().await?;
        self.ensure().run(&mut tx).await?;
        self.set(columns, &mut tx).await?;
        tx.commit().await
    }

    /// Makes sure that the bill has a row, which may point to no copy.
    pub(super) fn ensure(self) -> Sql {
        sql!(
            "INSERT INTO customer_bills (connection_id, month, uin) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
            self.customer.connection_id,
            self.month,
            self.customer.uin,
        )
    }
}
