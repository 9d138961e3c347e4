//! Reads the vendor's history of a customer, and tells our entries in it from other people's.

use std::collections::HashMap;

use access::prelude::*;
use cloud::tencent::partner::{HistoryEntry, Partner};
use customers::CustomerRow;

use super::{
    Allocation, State, allocation::allocations, look_up::FIRST_LOOK_AFTER, transition::Outcome,
};
use crate::CreditDesk;

pub struct Matched {
    pub(super) entry: HistoryEntry,
    /// `None` for a change made elsewhere.
    pub(super) allocation_id: Option<String>,
}

impl CreditDesk {
    /// Mirrors the history, and marks as applied whatever it shows to have run, even if that was
    /// thought to have failed. Returns it oldest first.
    pub async fn read_history(
        &self,
        partner: &Partner,
        customer: CustomerRow,
    ) -> Result<Vec<Matched>> {
        let read_at = self.now();
        let total: Option<Amount> =
            sql!("SELECT credit_total FROM customers").then(customer.only()).one(&self.db).await?;
        let entries = oldest_first(partner.allocation_history(customer.uin).await?);

        let mut tx = self.db.write().await?;
        // Even one that seems never to have left: the database may be an earlier copy.
        let sent =
            allocations().then(customer.only()).then(sql!("AND state <> 'awaiting_approval'"));
        let sent: Vec<Allocation> = sent.all(&mut tx).await?;
        let owners = owners_of(&entries, &sent);
        for (entry, owner) in entries.iter().zip(&owners) {
            // A sender that is alive is about to hear more than the history tells.
            let is_awaited = |sent: &Allocation| {
                sent.state == State::Sending && sent.sent_at > Some(self.now() - FIRST_LOOK_AFTER)
            };
            if let Some(owner) =
                owner.filter(|sent| sent.state != State::Applied && !is_awaited(sent))
            {
                let found = Outcome::FoundInHistory { total_after: entry.total_after };
                self.transition(owner, found, &mut tx).await?;
            }
        }
        let ids = owners.iter().map(|owner| owner.map(|owner| owner.id.clone()));
        let history: Vec<Matched> = entries
            .into_iter()
            .zip(ids)
            .map(|(entry, allocation_id)| Matched { entry, allocation_id })
            .collect();

        let note_read = sql!(
            "UPDATE customers SET history_read_at = ?, credit_total_at_history = ?",
            read_at,
            total
        )
        .then(customer.only())
        .then(sql!("AND (history_read_at IS NULL OR history_read_at < ?)", read_at));
        if note_read.run(&mut tx).await? > 0 && !is_cut_short(customer, &history, &mut tx).await? {
            replace_history(customer, &history, &mut tx).await?;
            self.note_references(&sent, &history, read_at, &mut tx).await?;
        }
        tx.commit().await?;
        Ok(history)
    }
}

/// Times are whole seconds, so entries that share one keep the order in which the list runs.
fn oldest_first(mut entries: Vec<HistoryEntry>) -> Vec<HistoryEntry> {
    if !entries.is_sorted_by_key(|entry| entry.at) {
        entries.reverse();
        entries.sort_by_key(|entry| entry.at);
    }
    entries
}

/// Each allocation explains one entry only. A second with its remark was made by someone else.
fn owners_of<'a>(entries: &[HistoryEntry], sent: &'a [Allocation]) -> Vec<Option<&'a Allocation>> {
    let mut unmatched: HashMap<(&str, Amount), &Allocation> =
        sent.iter().map(|sent| ((sent.id.as_str(), sent.amount), sent)).collect();
    let mut owners: Vec<Option<&Allocation>> = entries
        .iter()
        .map(|entry| unmatched.remove(&(Allocation::id_in(&entry.remark)?, entry.amount)))
        .collect();

    // One that is known to have run is recognised by its figures, should its remark be missing.
    for applied in unmatched
        .into_values()
        .filter(|sent| sent.state == State::Applied && sent.total_after.is_some())
    {
        let fits = |entry: &HistoryEntry| {
            (entry.amount, entry.total_after) == (applied.amount, applied.total_after)
                && applied.could_have_run_at(entry.at)
        };
        let free =
            entries.iter().zip(&mut owners).find(|(entry, owner)| owner.is_none() && fits(entry));
        if let Some((_, owner)) = free {
            *owner = Some(applied);
        }
    }
    owners
}

/// A history only grows, so one with fewer entries than the mirror and no newer one came short.
async fn is_cut_short(customer: CustomerRow, history: &[Matched], tx: &mut Tx) -> Result<bool> {
    let stored = sql!("SELECT COUNT(*), MAX(at) FROM credit_history").then(customer.only());
    let (entries, newest): (usize, Option<Timestamp>) = stored.one(tx).await?;
    Ok(history.len() < entries && history.iter().all(|found| found.entry.at <= newest))
}

async fn replace_history(customer: CustomerRow, history: &[Matched], tx: &mut Tx) -> Result<()> {
    let rows: Vec<_> = (0_usize..)
        .zip(history)
        .map(|(ordinal, Matched { entry, allocation_id })| {
            sql!(
                "(?, ?, ?, ?, ?, ?, ?, ?, ?)",
                customer.connection_id,
                customer.uin,
                ordinal,
                entry.at,
                entry.operator,
                entry.amount,
                entry.total_after,
                entry.remark,
                allocation_id,
            )
        })
        .collect();

    sql!("DELETE FROM credit_history").then(customer.only()).run(&mut *tx).await?;
    let insert = sql!(
        "INSERT INTO credit_history
             (connection_id, uin, ordinal, at, operator, amount, total_after, remark, allocation_id) VALUES"
    );
    insert.for_rows(rows, tx).await
}
