use model::{Permission, Problem};

use super::{Allocation, State, allocation::reload, transition::Outcome};
use crate::{Desk, Error, Result, access::Actor};

impl Allocation {
    /// Its requester may cancel it, and so may anyone who decides on other people's requests.
    fn permission_to_cancel(&self, actor: &Actor) -> Permission {
        let is_own = self.requester_id.is_some() && self.requester_id == actor.user_id;
        if is_own { Permission::MoveCredit } else { Permission::Approve }
    }

    pub fn can_be_cancelled_by(&self, actor: &Actor) -> bool {
        self.state == State::Queued && actor.can(self.permission_to_cancel(actor))
    }
}

impl Desk {
    /// Withdraws an allocation that is waiting, and so has certainly not run.
    pub async fn cancel_allocation(&self, actor: &Actor, connection: &str, id: &str) -> Result<()> {
        let allocation = self.allocation(actor, connection, id).await?;
        actor.require(allocation.permission_to_cancel(actor))?;
        let mut tx = self.db.write().await?;
        let allocation = reload(id, &mut tx).await?;
        match allocation.state {
            State::Queued => {
                self.transition(&allocation, Outcome::CancelledBy(actor), &mut tx).await?
            }
            State::Cancelled => {}
            _ => return Err(Error::Refused(Problem::AllocationNotWaiting)),
        }
        tx.commit().await
    }
}
