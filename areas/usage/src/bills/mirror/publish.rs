//! The two transactions that change what readers see.

use std::collections::BTreeMap;

use access::prelude::*;
use model::Currency;

use super::{Grain, Reading, bill::InUse, draft::Draft};
use crate::bills::{Payment, is_great_change};

/// A copy's net and number of lines, in one currency.
#[derive(FromRow)]
struct Size {
    currency: Currency,
    total: Amount,
    line_count: i64,
}

impl Reading {
    /// Puts a whole reading in use, unless a later one has finished first. Returns false if the
    /// draft was taken over.
    pub(super) async fn replace_with(
        &self,
        draft: Draft,
        is_in_vendors_order: bool,
    ) -> Result<bool> {
        let Self { desk, bill, .. } = self;
        let mut tx = desk.db.write_bulk().await?;
        if !draft.release(&mut tx).await? {
            return Ok(false);
        }
        let Draft { id, started_at, tally, .. } = draft;
        let old = bill.in_use(&mut tx).await?;
        let unused = if old.as_ref().is_some_and(|old| old.read_at > started_at) {
            Some(id)
        } else {
            tally.store(*bill, id, desk.now(), &mut tx).await?;
            let has_changed = self.note_changes(old.as_ref(), id, &mut tx).await?;
            bill.ensure().run(&mut tx).await?;
            let whole_read_at = is_in_vendors_order.then_some(started_at);
            bill.count_out(&mut tx).await?;
            bill.set(sql!("copy_id = ?, whole_read_at = ?", id, whole_read_at), &mut tx).await?;
            bill.count_in(&mut tx).await?;
            // Which lines are paid is lost with the old copy, until the next check.
            let had_labels = old.as_ref().is_some_and(|old| old.payment == Some(Payment::Partly));
            self.note_read(started_at, has_changed || had_labels, &mut tx).await?;
            old.map(|old| old.copy_id)
        };
        tx.commit().await?;
        if let Some(copy_id) = unused {
            desk.delete_copy(copy_id).await?;
        }
        Ok(true)
    }

    /// Moves new lines into the copy that they follow on from, unless another reading has changed it.
    pub(super) async fn add_to(
        &self,
        base: &InUse,
        draft: Draft,
        ordinal_shift: i64,
    ) -> Result<()> {
        let mut tx = self.desk.db.write_bulk().await?;
        let current = self.bill.in_use(&mut tx).await?.map(|now| (now.copy_id, now.bookmark));
        if draft.release(&mut tx).await? && current == Some((base.copy_id, base.bookmark)) {
            let moved = sql!(
                "UPDATE bill_lines SET copy_id = ?, ordinal = ordinal + ? WHERE copy_id = ?",
                base.copy_id,
                ordinal_shift,
                draft.id
            );
            let has_changed = moved.run(&mut tx).await? > 0;
            draft.bookmark.store().then(sql!("WHERE id = ?", base.copy_id)).run(&mut tx).await?;
            if has_changed {
                self.bill.count_out(&mut tx).await?;
                draft.tally.store(self.bill, base.copy_id, self.desk.now(), &mut tx).await?;
                self.bill.count_in(&mut tx).await?;
            }
            self.note_read(draft.started_at, has_changed, &mut tx).await?;
        }
        sql!("DELETE FROM bill_copies WHERE id = ?", draft.id).run(&mut tx).await?;
        tx.commit().await
    }

    async fn note_read(&self, read_at: Timestamp, needs_check: bool, tx: &mut Tx) -> Result<()> {
        let mut update = sql!("read_at = ?, failure = NULL", read_at);
        if needs_check {
            update = update.then(sql!(", checked_at = NULL"));
        }
        // The vendor has issued no bill yet that could be paid.
        if self.bill.month == Month::containing(self.desk.now()) {
            update = update.then(sql!(", payment = ?", Payment::Unpaid));
        }
        self.bill.set(update, tx).await?;
        self.desk.update_daily_spend(self.bill.customer, tx).await
    }

    /// Returns whether the new copy's totals differ, and flags that if the old one was final.
    async fn note_changes(&self, old: Option<&InUse>, new_id: i64, tx: &mut Tx) -> Result<bool> {
        let Some(old) = old else { return Ok(true) };
        let (old_sizes, new_sizes) = (sizes(old.copy_id, tx).await?, sizes(new_id, tx).await?);
        let lost = total_before_loss((old, &old_sizes), (new_id, &new_sizes), tx).await?;
        if lost != old.total_before_loss {
            self.bill.set(sql!("total_before_loss = ?", lost), tx).await?;
        }
        let mut changes = BTreeMap::<Currency, (Amount, i64)>::new();
        for size in new_sizes {
            changes.insert(size.currency, (size.total, size.line_count));
        }
        for size in old_sizes {
            let (amount, lines) = changes.entry(size.currency).or_default();
            (*amount, *lines) = (amount.checked_sub(size.total)?, *lines - size.line_count);
        }
        changes.retain(|_, change| *change != (Amount::ZERO, 0));
        if !changes.is_empty() {
            // Or it would hold again if one odd reply brought the same total back.
            let forget = sql!("UPDATE closed_bills SET change_verdict = NULL, change_mark = NULL");
            forget.then(self.bill.only()).run(&mut *tx).await?;
        }
        let was_final = !self.bill.month.is_open(old.read_at);
        for (currency, (amount, lines_added)) in changes.iter().filter(|_| was_final) {
            let flag = sql!(
                "INSERT INTO late_bill_changes (connection_id, month, uin, noticed_at, currency, amount, lines_added)
                 VALUES (?, ?, ?, ?, ?, ?, ?)",
                self.bill.customer.connection_id,
                self.bill.month,
                self.bill.customer.uin,
                self.desk.now(),
                currency,
                amount,
                lines_added,
            );
            flag.run(&mut *tx).await?;
        }
        Ok(!changes.is_empty())
    }
}

/// A refund lowers a bill too, but by adding a line and leaving the charges as they were.
async fn total_before_loss(
    (old, before): (&InUse, &[Size]),
    (new_id, after): (i64, &[Size]),
    tx: &mut Tx,
) -> Result<Option<Amount>> {
    let total = |sizes: &[Size]| Amount::checked_sum(sizes.iter().map(|size| size.total));
    let lines = |sizes: &[Size]| sizes.iter().map(|size| size.line_count).sum::<i64>();
    let (was, is) = (old.total_before_loss.unwrap_or(total(before)?), total(after)?);
    if is >= was || !is_great_change(was.into(), is.into()) {
        return Ok(None);
    }
    let is_refund = old.total_before_loss.is_none()
        && lines(after) > lines(before)
        && charges(new_id, tx).await? >= charges(old.copy_id, tx).await?;
    Ok((!is_refund).then_some(was))
}

async fn charges(copy_id: i64, tx: &mut Tx) -> Result<Amount> {
    let sum = "SELECT CAST(COALESCE(SUM(total), 0) AS BIGINT) FROM bill_lines WHERE copy_id = ? AND total > 0";
    sql!(sum, copy_id).one(tx).await
}

async fn sizes(copy_id: i64, tx: &mut Tx) -> Result<Vec<Size>> {
    let sizes = sql!(
        "SELECT currency, CAST(SUM(total) AS BIGINT) AS total, CAST(SUM(line_count) AS BIGINT) AS line_count
         FROM bill_totals WHERE copy_id = ? AND grain = ? GROUP BY currency",
        copy_id,
        Grain::Whole
    );
    sizes.all(tx).await
}
