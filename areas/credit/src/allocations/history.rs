//! A customer's allocations: ours, beside those made elsewhere.

use std::cmp::Reverse;

use access::prelude::*;
use customers::AccountRow;
use model::{Page, Paging, Tier};

use super::{Allocation, allocation::allocations};
use crate::CreditDesk;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum HistoryItem {
    Ours(Box<Allocation>),
    Console(ConsoleChange),
}

/// A change in the vendor's history that this desk did not make.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize, serde::Deserialize, FromRow)]
pub struct ConsoleChange {
    pub at: Option<Timestamp>,
    pub operator: String,
    pub amount: Amount,
    pub total_after: Option<Amount>,
    pub remark: String,
}

impl HistoryItem {
    pub fn at(&self) -> Option<Timestamp> {
        match self {
            Self::Ours(allocation) => Some(allocation.created_at),
            Self::Console(change) => change.at,
        }
    }
}

impl CreditDesk {
    /// Newest first. The vendor keeps no history of a sub-reseller's pool, so that has only ours.
    pub async fn credit_history(
        &self,
        actor: &Actor,
        connection: &str,
        tier: Tier,
        uin: Uin,
        paging: Paging,
    ) -> Result<Page<HistoryItem>> {
        self.history_of(self.customers.account(actor, connection, tier, uin).await?.row(), paging)
            .await
    }

    pub async fn history_of(&self, row: AccountRow, paging: Paging) -> Result<Page<HistoryItem>> {
        // Either source could fill the page and all before it.
        let (order, first) = (sql!("ORDER BY ordinal DESC"), paging.through_this_page());
        let ours = allocations().then(row.key.only()).then(sql!("AND tier = ?", row.tier));
        let ours =
            ours.page(order.clone(), first, &self.db).await?.map(Box::new).map(HistoryItem::Ours);
        let Page { mut items, mut total, .. } = ours;
        if row.tier == Tier::Customer {
            let theirs = sql!("SELECT * FROM credit_history")
                .then(row.key.only())
                .then(sql!("AND allocation_id IS NULL"));
            let theirs = theirs.page(order, first, &self.db).await?.map(HistoryItem::Console);
            total += theirs.total;
            items.extend(theirs.items);
        }
        items.sort_by_key(|item| Reverse(item.at()));
        Ok(Page { total, ..Page::cut_from(items, paging) })
    }
}
