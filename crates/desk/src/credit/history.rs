//! A customer's allocations: ours, beside those made elsewhere.

use std::cmp::Reverse;

use jiff::Timestamp;
use model::{Amount, Page, Paging, Uin};

use super::{Allocation, allocation::allocations};
use crate::{
    Desk, Result,
    access::Actor,
    db::{FromRow, Row, Sql, sql},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum HistoryItem {
    Ours(Box<Allocation>),
    Console(ConsoleChange),
}

/// A change in the vendor's history that this desk did not make.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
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
