//! A person decides what the evidence could not.

use std::time::Duration;

use access::prelude::*;
use model::{Page, Paging};
use platform::{
    db::{Setting, to_json},
    fingerprint,
    jobs::wait_briefly,
};
use workflow::approvals::Policy;

use super::{
    Allocation, MAX_REASON_CHARS, State,
    allocation::{allocations, reload},
    transition::Outcome,
};
use crate::{CreditDesk, CreditProblem};

const PATIENCE: Duration = Duration::from_secs(8);
const MAX_LISTED: i64 = 20;

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct InDoubt {
    #[row(from = "connection_name")]
    pub connection: String,
    #[row(flatten)]
    pub allocation: Allocation,
}

#[derive(Debug, Clone)]
pub struct Settlement {
    pub is_applied: bool,
    pub reason: String,
    /// [`Allocation::evidence_mark`], as it was on the person's screen.
    pub evidence_mark: String,
}

impl Allocation {
    /// Changes when the findings do, but not when the same ones are merely read again.
    pub fn evidence_mark(&self) -> String {
        fingerprint(to_json(
            &self.evidence.as_ref().map(|found| (found.total_now, &found.other_changes)),
        ))
    }

    /// Why it is too early to settle it that way.
    pub fn too_early_to_settle(&self, is_applied: bool, now: Timestamp) -> Option<Problem> {
        match is_applied {
            _ if now >= self.can_arrive_until() => None,
            true => self.evidence.is_none().then_some(CreditProblem::NoEvidenceYet.into()),
            false => Some(CreditProblem::MayStillArrive.into()),
        }
    }
}

impl CreditDesk {
    /// Every `unknown`, oldest first.
    pub async fn allocations_in_doubt(
        &self,
        actor: &Actor,
        paging: Paging,
    ) -> Result<Page<InDoubt>> {
        actor.require(Permission::Read)?;
        sql!("SELECT found.*, connections.name AS connection_name FROM (")
            .then(allocations())
            .then(sql!(
                "WHERE due_at IS NOT NULL AND state = 'unknown') AS found
                 JOIN connections ON connections.id = found.connection_id WHERE"
            ))
            .then(actor.reaching("found.connection_id"))
            .page(sql!("ORDER BY ordinal"), paging, &self.db)
            .await
    }

    /// The changes that are sent as soon as this one is settled, in their order.
    pub async fn held_back_by(
        &self,
        actor: &Actor,
        allocation: &Allocation,
    ) -> Result<Vec<Allocation>> {
        actor.require(Permission::Read)?;
        let queued =
            sql!("AND state = 'queued' ORDER BY turn NULLS LAST, ordinal LIMIT ?", MAX_LISTED);
        allocations().then(allocation.customer_row().only()).then(queued).all(&self.db).await
    }

    /// Where a second person approves credit, a second person also says whether it moved.
    pub async fn check_may_settle(&self, actor: &Actor, allocation: &Allocation) -> Result<()> {
        actor.require(Permission::Approve)?;
        if actor.is_behind(allocation.requester_id) && Policy::load(&self.db).await?.is_on() {
            return Err(Error::refused(CreditProblem::OwnAllocation));
        }
        Ok(())
    }

    /// Only records the outcome. Nothing is sent.
    pub async fn settle_allocation(
        &self,
        actor: &Actor,
        connection: &str,
        id: &str,
        settlement: &Settlement,
    ) -> Result<()> {
        let allocation = self.allocation(actor, connection, id).await?;
        self.check_may_settle(actor, &allocation).await?;
        let reason = input::required_line(&settlement.reason, MAX_REASON_CHARS)
            .map_err(|problem| Error::invalid("reason", problem))?;
        if allocation.state == State::Unknown {
            let desk = self.clone();
            wait_briefly(PATIENCE, async move { desk.look_up(&allocation).await }).await?;
        }

        let mut tx = self.db.write().await?;
        let (allocation, is_applied) = (reload(id, &mut tx).await?, settlement.is_applied);
        let objection = match allocation.state {
            State::Unknown if allocation.evidence_mark() != settlement.evidence_mark => {
                Some(CreditProblem::EvidenceChanged.into())
            }
            State::Unknown => allocation.too_early_to_settle(is_applied, self.now()),
            _ => Some(CreditProblem::AllocationSettled.into()),
        };
        if let Some(problem) = objection {
            return Err(Error::Refused(problem));
        }
        self.transition(&allocation, Outcome::SettledBy { actor, is_applied, reason }, &mut tx)
            .await?;
        // Has the history read again, in which an entry may now count as ours.
        let forget = sql!("UPDATE customers SET credit_total_at_history = NULL, checked_at = NULL");
        forget.then(allocation.customer_row().only()).run(&mut tx).await?;
        tx.commit().await
    }
}
