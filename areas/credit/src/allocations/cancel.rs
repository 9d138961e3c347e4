use access::prelude::*;

use super::{
    Allocation, State,
    allocation::{allocations, reload},
    transition::Outcome,
};
use crate::{CreditDesk, CreditProblem};

impl Allocation {
    pub fn can_be_cancelled_by(&self, actor: &Actor) -> bool {
        let waits_alone = self.state == State::AwaitingApproval && self.batch_id.is_none();
        (self.state == State::Queued || waits_alone)
            && actor.can(actor.permission_to_withdraw(self.requester_id))
    }
}

impl CreditDesk {
    /// Withdraws an allocation that is waiting, and so has certainly not run.
    pub async fn cancel_allocation(&self, actor: &Actor, connection: &str, id: &str) -> Result<()> {
        let allocation = self.allocation(actor, connection, id).await?;
        actor.require(actor.permission_to_withdraw(allocation.requester_id))?;
        let mut tx = self.db.write().await?;
        let allocation = reload(id, &mut tx).await?;
        match allocation.state {
            State::Queued => {
                self.transition(&allocation, Outcome::CancelledBy(actor), &mut tx).await?
            }
            State::AwaitingApproval if allocation.batch_id.is_some() => {
                return Err(Error::refused(CreditProblem::PartOfBatch));
            }
            State::AwaitingApproval => self.approvals().withdraw_in(actor, id, &mut tx).await?,
            State::Cancelled => {}
            _ => return Err(Error::refused(CreditProblem::AllocationNotWaiting)),
        }
        tx.commit().await
    }

    pub async fn cancel_queued_on(
        &self,
        actor: &Actor,
        connection_id: i64,
        tx: &mut Tx,
    ) -> Result<()> {
        let queued =
            allocations().then(sql!("WHERE connection_id = ? AND state = 'queued'", connection_id));
        for allocation in queued.all(&mut *tx).await? {
            self.transition(&allocation, Outcome::CancelledBy(actor), tx).await?;
        }
        Ok(())
    }
}
