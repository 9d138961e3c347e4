//! Asks the vendor what became of an allocation whose sender failed or vanished.

use std::time::Duration;

use cloud::Priority;
use model::{Cause, Tier};
use platform::{Result, as_answer, db::sql};

use super::{
    Allocation, Doubt, Ending, Evidence, State, allocation::reload, returns_references,
    transition::Outcome,
};
use crate::CreditDesk;

/// A call takes well under a second, so a sender that is silent this long may have been killed.
pub(super) const FIRST_LOOK_AFTER: Duration = Duration::from_secs(5);
/// Should the sender turn out to be alive, its answer still counts, so erring early is harmless.
const ABANDONED_AFTER: Duration = Duration::from_secs(25);
/// Short however long an outage lasts, so that its end is noticed within seconds.
const RETRY_AFTER: Duration = Duration::from_secs(3);

impl CreditDesk {
    pub(super) async fn look_up_if_due(&self, id: &str) -> Result<()> {
        match self.begin_look_up(id).await? {
            Some(allocation) => self.look_up(&allocation).await,
            None => Ok(()),
        }
    }

    /// A vendor's failure is no error here: the allocation is simply due again.
    pub(super) async fn look_up(&self, allocation: &Allocation) -> Result<()> {
        if let Err(failure) = as_answer(self.gather_evidence(allocation).await)? {
            tracing::warn!(allocation = allocation.id, %failure, "cannot look up an allocation");
        }
        Ok(())
    }

    async fn begin_look_up(&self, id: &str) -> Result<Option<Allocation>> {
        let mut tx = self.db.write().await?;
        let (allocation, now) = (reload(id, &mut tx).await?, self.now());
        if !allocation.is_in_flight() || allocation.due_at > Some(now) {
            return Ok(None);
        }
        if allocation.state == State::Sending && allocation.sent_at <= Some(now - ABANDONED_AFTER) {
            self.transition(&allocation, Outcome::InDoubt(None), &mut tx).await?;
        }
        sql!("UPDATE allocations SET due_at = ? WHERE id = ?", now + RETRY_AFTER, id)
            .run(&mut tx)
            .await?;
        tx.commit().await?;
        Ok(Some(allocation))
    }

    async fn gather_evidence(&self, allocation: &Allocation) -> Result<()> {
        let (customer, read_at) = (allocation.customer_row(), self.now());
        let partner =
            self.connections.partner_to_ask(customer.connection_id, Priority::Person).await?;
        // The one cheap call comes before the claim, so one that hangs holds up no later look.
        let credit = match as_answer(
            self.customers.read_credit(&partner, allocation.account_row()).await,
        )? {
            Err(failure) if failure.cause == Cause::NoReply => return Err(failure.into()),
            answer => answer,
        };
        let Some(_claim) = self.jobs.claim(format!("look up {}", allocation.id)) else {
            return Ok(());
        };
        let history = match allocation.tier {
            Tier::Customer => self.read_history(&partner, customer).await?,
            Tier::SubReseller => Vec::new(),
        };
        if history.iter().any(|found| found.allocation_id.as_ref() == Some(&allocation.id)) {
            return self.customers.read_credit(&partner, customer.into()).await.map(drop);
        }
        let total_now = credit?.map(|credit| credit.total);
        self.record_evidence(allocation, allocation.weigh(&history, total_now, read_at)).await
    }

    async fn record_evidence(&self, weighed: &Allocation, mut evidence: Evidence) -> Result<()> {
        let mut tx = self.db.write().await?;
        let allocation = reload(&weighed.id, &mut tx).await?;
        let is_newest =
            allocation.evidence.as_ref().is_none_or(|old| old.read_at <= evidence.read_at);
        // Its sender may have learnt meanwhile that it did not run, and sent it anew.
        if allocation.state != State::Unknown || allocation.sent_at != weighed.sent_at || !is_newest
        {
            return Ok(());
        }
        if evidence.doubt.is_none()
            && returns_references(allocation.connection_id, &mut tx).await? == Some(false)
        {
            evidence.doubt = Some(Doubt::NoReferences);
        }
        let (now, deadline) = (self.now(), allocation.can_arrive_until());
        // A restore can put thousands in doubt, and asking about each every minute would take all calls.
        let only_waits =
            allocation.restored_at.is_some() && evidence.doubt == Some(Doubt::MayStillArrive);
        let next_look = if only_waits { deadline } else { allocation.next_due_at(now) };
        let due_at = if evidence.read_at < deadline { next_look.min(deadline) } else { next_look };
        sql!(
            "UPDATE allocations SET evidence = ?, due_at = ? WHERE id = ?",
            evidence,
            due_at,
            allocation.id
        )
        .run(&mut tx)
        .await?;
        if evidence.doubt.is_none() {
            self.transition(&allocation, Outcome::NotApplied(Ending::NeverRan), &mut tx).await?;
        }
        tx.commit().await
    }
}

impl Allocation {
    fn is_in_flight(&self) -> bool {
        matches!(self.state, State::Sending | State::Unknown)
    }
}
