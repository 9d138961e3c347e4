//! A customer's allocations: ours, beside those made elsewhere.

use std::{cmp::Reverse, collections::HashSet};

use cloud::tencent::partner::{HistoryEntry, Partner};
use jiff::Timestamp;
use model::{Amount, Page, Paging, Uin};

use super::{Allocation, allocation::allocations, transition::Outcome};
use crate::{
    Desk, Result,
    access::Actor,
    customers::mirror::CustomerRow,
    db::{FromRow, ROWS_PER_INSERT, Row, Sql, Tx, sql},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum HistoryItem {
    Ours(Box<Allocation>),
    Console(ConsoleChange),
}

/// A change in the vendor's history that this desk did not make.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ConsoleChange {
    pub at: Option<Timestamp>,
    pub operator: String,
    pub amount: Amount,
    pub total_after: Option<Amount>,
    pub remark: String,
}

impl Desk {
    /// Newest first.
    pub async fn credit_history(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        paging: Paging,
    ) -> Result<Page<HistoryItem>> {
        let customer = self.customer(actor, connection, uin).await?.row();
        // Either source could fill the page and all before it.
        let through_page = sql!("LIMIT ?", paging.offset() + paging.limit());
        let ours = allocations().then(customer.only());
        let theirs = sql!("SELECT * FROM credit_history")
            .then(customer.only())
            .then(sql!("AND allocation_id IS NULL"));
        let total = ours.clone().count(&self.db).await? + theirs.clone().count(&self.db).await?;

        let newest = |all: Sql| all.then(sql!("ORDER BY ordinal DESC")).then(through_page.clone());
        let ours =
            newest(ours).all(&self.db).await?.into_iter().map(Box::new).map(HistoryItem::Ours);
        let theirs = newest(theirs).all(&self.db).await?.into_iter().map(HistoryItem::Console);
        let mut items: Vec<HistoryItem> = ours.chain(theirs).collect();
        items.sort_by_key(|item| match item {
            HistoryItem::Ours(allocation) => Reverse(Some(allocation.created_at)),
            HistoryItem::Console(change) => Reverse(change.at),
        });
        Ok(Page { total, ..Page::cut_from(items, paging) })
    }

    /// Mirrors the vendor's history, and settles an `unknown` allocation that it shows.
    pub(crate) async fn read_history(
        &self,
        partner: &Partner,
        customer: CustomerRow,
    ) -> Result<()> {
        let read_at = self.now();
        let total: Option<Amount> =
            sql!("SELECT credit_total FROM customers").then(customer.only()).one(&self.db).await?;
        let entries = oldest_first(partner.allocation_history(customer.uin).await?);

        let mut tx = self.db.write().await?;
        let in_doubt = allocations().then(customer.only()).then(sql!("AND state = 'unknown'"));
        if let Some(allocation) = in_doubt.optional::<Allocation>(&mut tx).await?
            && let Some(entry) = entries
                .iter()
                .find(|entry| reference(entry) == Some((&allocation.id, allocation.amount)))
        {
            self.transition(
                &allocation,
                Outcome::FoundInHistory { total_after: entry.total_after },
                &mut tx,
            )
            .await?;
        }
        let note_read = sql!(
            "UPDATE customers SET history_read_at = ?, credit_total_at_history = ?",
            read_at,
            total
        )
        .then(customer.only())
        .then(sql!("AND (history_read_at IS NULL OR history_read_at < ?)", read_at));
        if note_read.run(&mut tx).await? > 0 {
            replace_history(customer, &entries, &mut tx).await?;
        }
        tx.commit().await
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

fn reference(entry: &HistoryEntry) -> Option<(&str, Amount)> {
    Some((Allocation::id_in(&entry.remark)?, entry.amount))
}

async fn replace_history(
    customer: CustomerRow,
    entries: &[HistoryEntry],
    tx: &mut Tx,
) -> Result<()> {
    let sent = sql!("SELECT id, amount FROM allocations")
        .then(customer.only())
        .then(sql!("AND state IN ('sending', 'unknown', 'applied')"));
    let sent: Vec<(String, Amount)> = sent.all(&mut *tx).await?;
    // Each allocation explains one entry only. A second with its remark was made by someone else.
    let mut unmatched: HashSet<(&str, Amount)> =
        sent.iter().map(|(id, amount)| (id.as_str(), *amount)).collect();
    let rows: Vec<_> = (0_usize..)
        .zip(entries)
        .map(|(ordinal, entry)| {
            let allocation_id =
                reference(entry).filter(|found| unmatched.remove(found)).map(|(id, _)| id);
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
    for batch in rows.chunks(ROWS_PER_INSERT) {
        let insert = sql!(
            "INSERT INTO credit_history
                 (connection_id, uin, ordinal, at, operator, amount, total_after, remark, allocation_id) VALUES"
        );
        insert.then_list(batch.iter().cloned()).run(&mut *tx).await?;
    }
    Ok(())
}

impl FromRow for ConsoleChange {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            at: row.get("at")?,
            operator: row.get("operator")?,
            amount: row.get("amount")?,
            total_after: row.get("total_after")?,
            remark: row.get("remark")?,
        })
    }
}
