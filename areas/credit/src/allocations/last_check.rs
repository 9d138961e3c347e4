//! What can still stop a queued allocation, just before it would be sent.

use std::time::Duration;

use access::{prelude::*, requester_without};
use customers::CustomerRow;
use model::{Credit, Tier};

use super::{Allocation, Ending, allocation::allocations, transition::Outcome};
use crate::CreditDesk;

/// Nothing is sent after this, so that credit never moves long after its requester gave up on it.
pub(crate) const KEEP_TRYING_FOR: Duration = Duration::from_mins(15);
/// Nobody watches a batch to its end, and it should outlast a night's outage.
const KEEP_TRYING_BATCH_FOR: Duration = Duration::from_hours(24);

impl Allocation {
    pub(super) fn depends_on_balance(&self) -> bool {
        let may_have_waited = self.approval_id.is_some() || self.batch_id.is_some();
        // The total before is all the evidence that a pool will have.
        self.tier == Tier::SubReseller
            || self.rule_id.is_some()
            || (self.amount.is_negative() && (may_have_waited || !self.may_leave_nothing))
    }
}

impl CreditDesk {
    /// Ends the queued allocations that waited too long, or that nobody stands behind any more.
    /// `ruled_out` is the id of an inherited one that the vendor has just shown not to have run.
    pub(super) async fn give_up_lapsed(
        &self,
        customer: CustomerRow,
        ruled_out: Option<&str>,
        tx: &mut Tx,
    ) -> Result<()> {
        let now = self.now();
        let queued = allocations().then(customer.only()).then(sql!("AND state = 'queued'"));
        for allocation in queued.all::<Allocation>(&mut *tx).await? {
            let patience =
                if allocation.batch_id.is_some() { KEEP_TRYING_BATCH_FOR } else { KEEP_TRYING_FOR };
            let Allocation { requester_id, connection_id, .. } = allocation;
            let without_right =
                requester_without(Permission::MoveCredit, requester_id, connection_id);
            let stopped = sql!(
                "SELECT ordinal FROM batches WHERE id = ? AND stopped_at IS NOT NULL",
                allocation.batch_id
            );
            let ending = if without_right.exists(&mut *tx).await? {
                Ending::RightLost
            } else if allocation.batch_id.is_some() && stopped.exists(&mut *tx).await? {
                Ending::BatchStopped
            } else if allocation.queued_at < Some(now - patience) {
                Ending::Lapsed
            } else {
                continue;
            };
            if !self.is_inherited(&allocation) || ruled_out == Some(&allocation.id) {
                self.transition(&allocation, Outcome::NotApplied(ending), tx).await?;
            } else if ruled_out.is_none() {
                // It cannot be looked for now. Otherwise it is, once its turn comes.
                self.doubt_inherited(&allocation, tx).await?;
            }
        }
        Ok(())
    }

    /// `credit` has just been read from the vendor.
    pub(super) async fn objection_to(
        &self,
        allocation: &Allocation,
        credit: Credit,
        tx: &mut Tx,
    ) -> Result<Option<Ending>> {
        if allocation.rule_id.is_some() {
            return self.objection_to_top_up(allocation, credit, tx).await;
        }
        Ok(if credit.is_overdrawn_by(allocation.amount) {
            Some(Ending::WouldOverdraw)
        } else {
            (credit.is_emptied_by(allocation.amount) && !allocation.may_leave_nothing)
                .then_some(Ending::WouldLeaveNothing)
        })
    }
}
