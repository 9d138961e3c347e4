//! A copy that is being written. Each page is committed with a bookmark, so a reading that was cut
//! off can be taken up where it stopped.

use std::pin::pin;

use access::prelude::*;
use futures::TryStreamExt;
use model::{Cause, VendorFailure};
use platform::random_token;

use super::{Bill, sweep::DRAFT_LIFE, tally::Tally};
use crate::{
    UsageDesk,
    bills::{
        BillLine, Payment, pack,
        stored_line::{StoredLine, stored_lines},
    },
};

/// Where a reading stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, FromRow)]
pub(super) struct Bookmark {
    pub(super) line_count: usize,
    /// The vendor's number of the last page that had lines.
    pub(super) last_page: u32,
    /// The ordinal of that page's first line.
    pub(super) last_page_start: usize,
}

pub(super) struct Draft {
    pub(super) id: i64,
    pub(super) started_at: Timestamp,
    pub(super) bookmark: Bookmark,
    pub(super) tally: Tally,
    holder: String,
}

impl Bookmark {
    pub(super) fn store(self) -> Sql {
        sql!(
            "UPDATE bill_copies SET line_count = ?, last_page = ?, last_page_start = ?",
            self.line_count,
            self.last_page,
            self.last_page_start
        )
    }

    /// The lines that the copy has from the vendor's last page.
    pub(super) async fn last_lines(self, copy_id: i64, desk: &UsageDesk) -> Result<Vec<BillLine>> {
        let lines = sql!(
            "SELECT * FROM bill_lines WHERE copy_id = ? AND ordinal >= ? AND ordinal < ? ORDER BY ordinal",
            copy_id,
            self.last_page_start,
            self.line_count
        );
        stored_lines(lines, &desk.db).await
    }
}

impl Draft {
    pub(super) async fn begin(
        desk: &UsageDesk,
        bill: Bill,
        may_be_taken_over: bool,
    ) -> Result<Self> {
        let insert = sql!(
            "INSERT INTO bill_copies (connection_id, started_at, holder, draft_of) VALUES (?, ?, ?, ?) RETURNING *",
            bill.customer.connection_id,
            desk.now(),
            random_token(),
            may_be_taken_over.then(|| bill.name()),
        );
        let mut tx = desk.db.write_bulk().await?;
        let draft = insert.one(&mut tx).await?;
        tx.commit().await.map(|()| draft)
    }

    /// The furthest unfinished reading since `last_read_at`. If that is still going on, it has to
    /// start anew.
    pub(super) async fn take_over(
        desk: &UsageDesk,
        bill: Bill,
        last_read_at: Option<Timestamp>,
    ) -> Result<Option<Self>> {
        let now = desk.now();
        // What was read before the month closed cannot be part of its final reading.
        let closed_at = Some(bill.month.closes_at()).filter(|&closes_at| closes_at <= now);
        let furthest = sql!(
            "SELECT id FROM bill_copies WHERE draft_of = ? AND started_at > ? AND line_count > 0
             ORDER BY line_count DESC LIMIT 1",
            bill.name(),
            closed_at.max(last_read_at).max(Some(now - DRAFT_LIFE / 2)),
        );
        let Some(id) = furthest.optional::<i64>(&desk.db).await? else { return Ok(None) };
        let taken = sql!(
            "UPDATE bill_copies SET holder = ? WHERE id = ? AND draft_of IS NOT NULL RETURNING *",
            random_token(),
            id
        );
        let Some(mut draft) = taken.optional::<Self>(&desk.db).await? else { return Ok(None) };
        let mut lines =
            pin!(sql!("SELECT * FROM bill_lines WHERE copy_id = ?", id).stream(&desk.db));
        while let Some(StoredLine { line }) = lines.try_next().await? {
            draft.tally.add_line(&line, None)?;
        }
        Ok(Some(draft))
    }

    /// Returns false, having written nothing, if another reading has taken the draft over.
    pub(super) async fn append(
        &mut self,
        desk: &UsageDesk,
        page: u32,
        lines: &[BillLine],
        payment: Option<Payment>,
    ) -> Result<bool> {
        if lines.is_empty() {
            return Ok(true);
        }
        lines.iter().try_for_each(|line| self.tally.add_line(line, payment)).map_err(|_| {
            let why = "the total is too large to store";
            VendorFailure::new("DescribeCustomerBillDetail", Cause::UnreadableReply, why)
        })?;
        let Bookmark { line_count: first, last_page, last_page_start } = self.bookmark;
        let last_page_start = if page == last_page { last_page_start } else { first };
        self.bookmark =
            Bookmark { line_count: first + lines.len(), last_page: page, last_page_start };
        let rows = (first..).zip(lines).map(|(ordinal, line)| self.values(ordinal, line, payment));
        let rows: Vec<Sql> = rows.collect();

        let mut tx = desk.db.write_bulk().await?;
        if self.bookmark.store().then(self.while_held()).run(&mut tx).await? == 0 {
            return Ok(false);
        }
        let insert = sql!(
            "INSERT INTO bill_lines (copy_id, ordinal, settled_at, product, region, project, pay_mode,
                 transaction_type, instance_id, currency, list_price, voucher, total, other_fields, line_payment) VALUES"
        );
        insert.for_rows(rows, &mut tx).await?;
        tx.commit().await.map(|()| true)
    }

    /// Ends the writing. Returns false if another reading has taken the draft over.
    pub(super) async fn release(&self, tx: &mut Tx) -> Result<bool> {
        let release = sql!("UPDATE bill_copies SET holder = NULL, draft_of = NULL");
        Ok(release.then(self.while_held()).run(tx).await? > 0)
    }

    pub(super) async fn discard(self, desk: &UsageDesk) -> Result<()> {
        let mut tx = desk.db.write_bulk().await?;
        let is_ours = self.release(&mut tx).await?;
        tx.commit().await?;
        if is_ours { desk.delete_copy(self.id).await } else { Ok(()) }
    }

    fn while_held(&self) -> Sql {
        sql!("WHERE id = ? AND holder = ?", self.id, self.holder)
    }

    fn values(&self, ordinal: usize, line: &BillLine, payment: Option<Payment>) -> Sql {
        sql!(
            "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            self.id,
            ordinal,
            line.settled_at,
            line.product,
            line.region,
            line.project,
            line.pay_mode,
            line.transaction_type,
            line.instance_id,
            line.currency,
            line.list_price,
            line.voucher,
            line.total,
            pack(&line.other_fields),
            payment,
        )
    }
}

impl FromRow for Draft {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            started_at: row.get("started_at")?,
            bookmark: Bookmark::from_row(row)?,
            tally: Tally::default(),
            holder: row.get("holder")?,
        })
    }
}
