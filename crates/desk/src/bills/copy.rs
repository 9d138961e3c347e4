//! Copies one customer's month from the vendor.
//!
//! Lines have no reliable id, so a month is never merged. It is written beside the copy in use,
//! a page at a time, and takes its place in one short transaction. Readers never see half of it.

use std::{collections::BTreeMap, time::Duration};

use cloud::tencent::partner::{BillLine, Partner};
use jiff::Timestamp;
use model::{Amount, Cause, Currency, Month, VendorFailure};
use strum::IntoEnumIterator;

use super::Dimension;
use crate::{
    Desk, Error, Result,
    customers::mirror::CustomerRow,
    db::{ROWS_PER_INSERT, sql},
};

/// A copy that is this old and not in use was left by a process that died.
const ABANDONED_AFTER: Duration = Duration::from_hours(12);

#[derive(Default)]
struct Tally {
    line_count: usize,
    totals: BTreeMap<(Dimension, String, Currency), Amount>,
}

impl Desk {
    pub(crate) async fn copy_bill(
        &self,
        partner: &Partner,
        customer: CustomerRow,
        month: Month,
    ) -> Result<()> {
        let started_at = self.now();
        let begin = sql!(
            "INSERT INTO bill_copies (connection_id, started_at) VALUES (?, ?) RETURNING id",
            customer.connection_id,
            started_at,
        );
        let copy_id: i64 = begin.one(&self.db).await?;
        let (unused_copy, outcome) = match self.write_copy(copy_id, partner, customer, month).await
        {
            Ok(line_count) => {
                (self.put_in_use(copy_id, line_count, started_at, customer, month).await?, Ok(()))
            }
            Err(error) => (Some(copy_id), Err(error)),
        };
        if let Err(Error::Vendor(failure)) = &outcome {
            self.note_failure(customer, month, failure).await?;
        }
        if let Some(id) = unused_copy {
            sql!("DELETE FROM bill_copies WHERE id = ?", id).run(&self.db).await?;
        }
        outcome
    }

    /// Returns how many lines it wrote.
    async fn write_copy(
        &self,
        copy_id: i64,
        partner: &Partner,
        customer: CustomerRow,
        month: Month,
    ) -> Result<usize> {
        let mut tally = Tally::default();
        let mut pages = partner.bill(customer.uin, month);
        while let Some(page) = pages.next().await? {
            for lines in page.chunks(ROWS_PER_INSERT) {
                self.insert_lines(copy_id, tally.line_count, lines).await?;
                lines.iter().try_for_each(|line| tally.add(line))?;
            }
        }
        let totals: Vec<_> = tally.totals.into_iter().collect();
        for batch in totals.chunks(ROWS_PER_INSERT) {
            let rows: Vec<_> = batch
                .iter()
                .map(|((dimension, name, currency), total)| {
                    sql!("(?, ?, ?, ?, ?)", copy_id, dimension, name, currency, total)
                })
                .collect();
            let insert =
                sql!("INSERT INTO bill_totals (copy_id, dimension, name, currency, total) VALUES");
            insert.then_list(rows).run(&self.db).await?;
        }
        Ok(tally.line_count)
    }

    /// Returns the copy that lost: the old one, or this one if a later reading finished first.
    async fn put_in_use(
        &self,
        copy_id: i64,
        line_count: usize,
        read_at: Timestamp,
        customer: CustomerRow,
        month: Month,
    ) -> Result<Option<i64>> {
        let mut tx = self.db.write().await?;
        let in_use = sql!("SELECT copy_id, read_at FROM customer_bills")
            .then(customer.only())
            .then(sql!("AND month = ?", month));
        let (old_copy, old_read_at): (Option<i64>, Option<Timestamp>) =
            in_use.optional(&mut tx).await?.unwrap_or_default();
        if old_read_at > Some(read_at) {
            return Ok(Some(copy_id));
        }
        sql!(
            "INSERT INTO customer_bills (connection_id, month, uin, copy_id, read_at, line_count) VALUES (?, ?, ?, ?, ?, ?)
             ON CONFLICT (connection_id, month, uin) DO UPDATE SET copy_id = excluded.copy_id,
                 read_at = excluded.read_at, line_count = excluded.line_count, failure = NULL",
            customer.connection_id,
            month,
            customer.uin,
            copy_id,
            read_at,
            line_count,
        )
        .run(&mut tx)
        .await?;
        self.update_daily_spend(customer, &mut tx).await?;
        tx.commit().await?;
        Ok(old_copy)
    }

    async fn note_failure(
        &self,
        customer: CustomerRow,
        month: Month,
        failure: &VendorFailure,
    ) -> Result<()> {
        let upsert = sql!(
            "INSERT INTO customer_bills (connection_id, month, uin, failure) VALUES (?, ?, ?, ?)
             ON CONFLICT (connection_id, month, uin) DO UPDATE SET failure = excluded.failure",
            customer.connection_id,
            month,
            customer.uin,
            failure,
        );
        upsert.run(&self.db).await.map(drop)
    }

    pub(crate) async fn sweep_bill_copies(&self) -> Result<()> {
        let sweep = sql!(
            "DELETE FROM bill_copies WHERE started_at < ?
             AND NOT EXISTS (SELECT 1 FROM customer_bills WHERE copy_id = bill_copies.id)",
            self.now() - ABANDONED_AFTER,
        );
        sweep.run(&self.db).await.map(drop)
    }
}

impl Tally {
    fn add(&mut self, line: &BillLine) -> std::result::Result<(), VendorFailure> {
        self.line_count += 1;
        for dimension in Dimension::iter() {
            let total =
                self.totals.entry((dimension, dimension.name_of(line), line.currency)).or_default();
            *total = total.checked_add(line.total).map_err(|_| {
                VendorFailure::new(
                    "DescribeCustomerBillDetail",
                    Cause::UnreadableReply,
                    "the total is too large to store",
                )
            })?;
        }
        Ok(())
    }
}
