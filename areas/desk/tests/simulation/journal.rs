//! What people asked for, and what the desk has said about it.

use std::collections::{BTreeMap, HashMap, HashSet};

use access::audit::{Action, AuditFilter, Topic};
use model::{Amount, Paging, Uin};

use crate::scene::Scene;

/// Most steps write fewer entries than this.
const PAGE_SIZE: u32 = 8;

pub struct Order {
    pub uin: Uin,
    pub amount: Amount,
    /// What the approval policy weighs: its own size, or its whole batch's.
    pub weight: Amount,
}

#[derive(Default)]
pub struct Journal {
    /// By their reason, which is unique.
    pub orders: HashMap<String, Order>,
    /// The requests to which a second person has said yes in time.
    pub consents: HashSet<String>,
    /// Whatever the desk has ever said will not move credit, even if it later thought better.
    pub stopped: HashSet<String>,
    /// The audit log's actions on each allocation, oldest first.
    pub audited: BTreeMap<String, Vec<Action>>,
    entries_read: usize,
}

impl Journal {
    /// Returns the order's reason.
    pub fn order(&mut self, order: Order) -> String {
        let reason = format!("Order {}", self.orders.len());
        self.orders.insert(reason.clone(), order);
        reason
    }

    /// Work that outlasted its step may have shifted the pages under an earlier reading.
    pub fn forget_audit_log(&mut self) {
        (self.audited, self.entries_read) = Default::default();
    }

    /// The log is never edited, so it shows a wrong `not_applied` that was corrected a moment later.
    pub async fn read_audit_log(&mut self, scene: &Scene) {
        let size = if self.entries_read == 0 { Paging::MAX_SIZE } else { PAGE_SIZE };
        let mut newest_first = Vec::new();
        for number in 1.. {
            let paging = Paging::new(number, size);
            let filter =
                AuditFilter { topic: Some(Topic::Credit), paging, ..AuditFilter::default() };
            let page = scene.desk.access.audit_log(&scene.operator, filter).await.unwrap();
            let total = usize::try_from(page.total).unwrap();
            newest_first.extend(page.items);
            if self.entries_read + newest_first.len() >= total {
                newest_first.truncate(total - self.entries_read);
                self.entries_read = total;
                break;
            }
        }
        for entry in newest_first.into_iter().rev().map(|recorded| recorded.entry) {
            let Some(id) = entry.allocation_id.filter(|id| id.starts_with("RD-")) else { continue };
            if matches!(
                entry.action,
                Action::CreditNotApplied
                    | Action::CreditMarkedNotApplied
                    | Action::CreditRefused
                    | Action::CreditCancelled
            ) {
                self.stopped.insert(id.clone());
            }
            self.audited.entry(id).or_default().push(entry.action);
        }
    }
}
