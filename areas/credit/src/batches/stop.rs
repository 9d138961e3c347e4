use access::prelude::*;
use workflow::once::Step;

use super::{Batch, BatchState, batch::load};
use crate::{CreditDesk, allocations::State};

impl Batch {
    pub fn can_be_stopped_by(&self, actor: &Actor) -> bool {
        self.open_rows > self.unknown_rows
            && actor.can(actor.permission_to_withdraw(self.requester_id))
    }
}

impl CreditDesk {
    /// Cancels the rows that have certainly not run. What was sent stands.
    pub async fn stop_batch(&self, actor: &Actor, connection: &str, id: &str) -> Result<()> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let mut tx = self.db.write().await?;
        let batch = load(connection_id, id, &mut tx).await?;
        actor.require(actor.permission_to_withdraw(batch.requester_id))?;
        if batch.state == BatchState::AwaitingApproval {
            self.approvals().withdraw_in(actor, id, &mut tx).await?;
        }
        // For a row that is on its way now, and comes back without having run.
        sql!("UPDATE batches SET stopped_at = ? WHERE id = ?", self.now(), id).run(&mut tx).await?;
        let cancel = Step::new("allocations", State::Queued, State::Cancelled)
            .setting(sql!("due_at = NULL, ended_at = ?", self.now()));
        if cancel.take_where(sql!("batch_id = ?", id), &mut tx).await? > 0
            || batch.state == BatchState::Running
        {
            self.access.audit(&mut tx, batch.entry(actor, Action::BatchStopped)?).await?;
        }
        tx.commit().await
    }
}
