//! What a person, a script or a worker asks of a desk. As data, it can be repeated or raced.

use access::Actor;
use connections::runs::Part;
use credit::{
    allocations::{CreditChange, Settlement},
    batches::RowFilter,
    top_ups::TypedRule,
};
use desk::Desk;
use model::Uin;
use platform::Result;

use crate::harness::CONNECTION;

/// The allocations, batches and rules that the desk has just said will never move credit.
pub type Stopped = Vec<String>;

#[derive(Clone)]
pub enum Act {
    /// The reason is unique to the order, and serves as its idempotency key too.
    AllocateByScript(Actor, CreditChange),
    AllocateByForm(Actor, CreditChange),
    Cancel(Actor, String),
    Approve(Actor, String),
    Reject(Actor, String),
    ConfirmBatch {
        by: Actor,
        id: String,
        mark: String,
    },
    StopBatch(Actor, String),
    SetRule(Actor, Uin, TypedRule),
    RemoveRule(Actor, Uin),
    Settle(Actor, String, Settlement),
    SyncHistories(Actor),
    /// After a sync, which is how the desk learns that credit is low.
    WorkOnTopUps(Actor),
    WorkOnAllocations,
    WorkOnEverything,
}

impl Act {
    pub async fn perform(self, desk: Desk) -> Result<Stopped> {
        match self {
            Self::AllocateByScript(by, change) => {
                desk.credit.allocate(&by, CONNECTION, &change.reason, &change).await?;
            }
            Self::AllocateByForm(by, change) => {
                let reviewed =
                    desk.credit.preview_allocation(&by, CONNECTION, &change).await?.reviewed;
                desk.credit
                    .confirm_allocation(&by, CONNECTION, &change.reason, &change, reviewed)
                    .await?;
            }
            Self::Cancel(by, id) => {
                desk.credit.cancel_allocation(&by, CONNECTION, &id).await?;
                return Ok(vec![id]);
            }
            Self::Approve(by, id) => drop(desk.credit.approvals().approve(&by, &id, "").await?),
            Self::Reject(by, id) => {
                return Ok(vec![desk.credit.approvals().reject(&by, &id, "No").await?.id]);
            }
            Self::ConfirmBatch { by, id, mark } => {
                desk.credit.confirm_batch(&by, CONNECTION, &id, &mark).await?;
                desk.credit.work_on_batches().await?;
            }
            Self::StopBatch(by, id) => {
                desk.credit.stop_batch(&by, CONNECTION, &id).await?;
                let failed =
                    desk.credit.all_batch_rows(&by, CONNECTION, &id, RowFilter::Failed).await?;
                return Ok(failed.into_iter().map(|row| row.allocation.id).collect());
            }
            Self::SetRule(by, uin, rule) => {
                desk.credit.set_top_up_rule(&by, CONNECTION, uin, &rule).await?;
            }
            Self::RemoveRule(by, uin) => {
                desk.credit.remove_top_up_rule(&by, CONNECTION, uin).await?
            }
            Self::Settle(by, id, settlement) => {
                desk.credit.settle_allocation(&by, CONNECTION, &id, &settlement).await?;
            }
            Self::SyncHistories(by) => desk.sync(&by, CONNECTION, Part::Histories).await?,
            Self::WorkOnTopUps(by) => {
                desk.sync(&by, CONNECTION, Part::Credit).await?;
                desk.credit.work_on_top_ups().await?;
            }
            Self::WorkOnAllocations => desk.credit.work_on_allocations().await?,
            Self::WorkOnEverything => {
                desk.credit.approvals().expire().await?;
                desk.credit.work_on_allocations().await?;
                desk.credit.work_on_batches().await?;
                desk.credit.work_on_top_ups().await?;
            }
        }
        Ok(Stopped::new())
    }

    /// Whether it is worth interrupting, or racing against the workers.
    pub fn may_send(&self) -> bool {
        matches!(
            self,
            Self::AllocateByScript(..)
                | Self::AllocateByForm(..)
                | Self::Approve(..)
                | Self::ConfirmBatch { .. }
                | Self::WorkOnTopUps(_)
                | Self::WorkOnEverything
        )
    }
}
