//! Tells of an allocation's outcome when nobody can be counted on to have seen it.

use access::prelude::*;
use workflow::alerts::Newsworthy;

use super::{Allocation, Ending, State, watch::PATIENCE};
use crate::{
    CreditDesk,
    news::{Change, OutcomeNews},
};

impl CreditDesk {
    /// `old` is the allocation before its transition, and `new` after.
    pub(super) async fn update_alerts(
        &self,
        old: &Allocation,
        new: &Allocation,
        tx: &mut Tx,
    ) -> Result<()> {
        let (connection_id, change) = (old.connection_id, old.change());
        let (unknown, unmoved) = (
            OutcomeNews::AllocationUnknown(change.clone()),
            OutcomeNews::CreditNotMoved(change.clone()),
        );
        if new.state == State::Unknown {
            return self.workflow.raise(connection_id, &unknown, tx).await;
        }
        if !old.state.is_open() {
            self.workflow.clear(connection_id, &unmoved.cause(), tx).await?;
            return self
                .workflow
                .raise(connection_id, &OutcomeNews::AppliedAfterAll(change), tx)
                .await;
        }
        if old.state == State::Unknown {
            self.workflow.clear(connection_id, &unknown.cause(), tx).await?;
        }
        match &old.batch_id {
            _ if !matches!(new.state, State::Refused | State::NotApplied) => Ok(()),
            // The last word on it was not to enter it again.
            _ if old.state == State::Unknown => {
                self.workflow.raise(connection_id, &unmoved, tx).await
            }
            Some(_) if new.ending == Some(Ending::BatchStopped) => Ok(()),
            Some(id) => {
                let name = sql!("SELECT file_name FROM batches WHERE id = ?", id);
                let name = name.one(&mut *tx).await?;
                self.workflow
                    .raise(
                        connection_id,
                        &OutcomeNews::BatchRowsNotMoved { id: id.clone(), name },
                        tx,
                    )
                    .await
            }
            // A rule tries again by itself, and has its own alert for when it cannot.
            None if old.rule_id.is_some() || self.is_watched(old) => Ok(()),
            None => self.workflow.raise(connection_id, &unmoved, tx).await,
        }
    }

    /// Whether its requester is still waiting for the answer to their click or call.
    fn is_watched(&self, allocation: &Allocation) -> bool {
        allocation.approval_id.is_none()
            && allocation.first_sent_at == allocation.sent_at
            && self.now() < allocation.created_at + PATIENCE
    }
}

impl Allocation {
    pub(super) fn change(&self) -> Change {
        let Self { uin, amount, .. } = *self;
        Change { id: self.id.clone(), uin, name: self.customer_name.clone(), amount }
    }
}
