//! Every way in which an allocation leaves a state, with the audit entry that goes with it.

use std::time::Duration;

use cloud::tencent::partner::Allocated;
use jiff::Timestamp;
use model::{Amount, VendorFailure};

use super::{Allocation, State};
use crate::{
    Desk, Result,
    access::Actor,
    audit::{Action, Entry},
    db::{Tx, sql},
};

const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_mins(1);

pub(super) enum Outcome<'a> {
    Applied(Allocated),
    FoundInHistory {
        total_after: Option<Amount>,
    },
    Refused(VendorFailure),
    DidNotRun(VendorFailure),
    /// With no failure, the sender vanished.
    InDoubt(Option<VendorFailure>),
    GivenUp,
    CancelledBy(&'a Actor),
}

impl Desk {
    /// The caller has checked, in this transaction, that `allocation` is in a state that allows it.
    pub(super) async fn transition(
        &self,
        allocation: &Allocation,
        outcome: Outcome<'_>,
        tx: &mut Tx,
    ) -> Result<()> {
        let now = self.now();
        let mut next = allocation.clone();
        let mut by = None;
        let (state, action) = match outcome {
            Outcome::Applied(Allocated { credit, request_id }) => {
                if let Some(credit) = credit {
                    allocation.customer_row().store_credit(credit, now, tx).await?;
                }
                next.total_after = credit.map(|credit| credit.total);
                next.available_after = credit.map(|credit| credit.available);
                (next.failure, next.request_id) = (None, request_id);
                (State::Applied, Some(Action::CreditApplied))
            }
            Outcome::FoundInHistory { total_after } => {
                next.total_after = total_after;
                (State::Applied, Some(Action::CreditApplied))
            }
            Outcome::Refused(failure) => {
                next.note_failure(Some(failure));
                (State::Refused, Some(Action::CreditRefused))
            }
            Outcome::DidNotRun(failure) => {
                next.note_failure(Some(failure));
                (State::Queued, None)
            }
            Outcome::InDoubt(failure) => {
                next.note_failure(failure);
                (
                    State::Unknown,
                    (allocation.state != State::Unknown).then_some(Action::CreditUnknown),
                )
            }
            Outcome::GivenUp => (State::NotApplied, Some(Action::CreditNotApplied)),
            Outcome::CancelledBy(actor) => {
                by = Some(actor);
                (State::Cancelled, Some(Action::CreditCancelled))
            }
        };

        sql!(
            "UPDATE allocations SET state = ?, due_at = ?, ended_at = ?, total_after = ?, available_after = ?,
                 failure = ?, request_id = ? WHERE id = ?",
            state,
            state.is_open().then(|| allocation.next_due_at(now)),
            (!state.is_open()).then_some(now),
            next.total_after,
            next.available_after,
            next.failure,
            next.request_id,
            allocation.id,
        )
        .run(&mut *tx)
        .await?;
        if state == State::Applied {
            self.note_pool_change(
                allocation.connection_id,
                allocation.amount,
                allocation.first_sent_at,
                tx,
            )
            .await?;
        }
        let Some(action) = action else { return Ok(()) };
        self.audit(tx, next.outcome_entry(action, by)?).await
    }
}

impl Allocation {
    /// Each pause is half the time waited so far, so tries start within seconds and thin out.
    pub(super) fn next_due_at(&self, now: Timestamp) -> Timestamp {
        let waited = now.duration_since(self.first_sent_at.unwrap_or(now)).unsigned_abs();
        now + (waited / 2).clamp(SHORTEST_PAUSE, LONGEST_PAUSE)
    }

    fn note_failure(&mut self, failure: Option<VendorFailure>) {
        self.request_id = failure.as_ref().and_then(|failure| failure.request_id.clone());
        self.failure = failure;
    }

    fn outcome_entry(&self, action: Action, by: Option<&Actor>) -> Result<Entry> {
        let total_before =
            self.total_after.map(|after| after.checked_sub(self.amount)).transpose()?;
        let mut entry = Entry {
            old_value: total_before.map(|total| total.to_string()),
            new_value: self.total_after.map(|total| total.to_string()),
            request_id: self.request_id.clone(),
            ..self.entry(action)
        };
        if let Some(actor) = by {
            (entry.actor, entry.via) = (actor.name.clone(), actor.via);
        }
        Ok(entry)
    }
}
