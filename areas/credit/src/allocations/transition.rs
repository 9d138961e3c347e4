//! Every way in which a queued or sent allocation leaves its state, with the audit entry and the
//! alert that go with it.

use std::time::Duration;

use access::prelude::*;
use cloud::tencent::partner::Allocated;
use model::VendorFailure;
use workflow::once::Step;

use super::{Allocation, Ending, State, Word};
use crate::CreditDesk;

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
    NotApplied(Ending),
    CancelledBy(&'a Actor),
    SettledBy {
        actor: &'a Actor,
        is_applied: bool,
        reason: String,
    },
}

impl CreditDesk {
    /// `allocation` was read in this transaction.
    pub(super) async fn transition(
        &self,
        allocation: &Allocation,
        outcome: Outcome<'_>,
        tx: &mut Tx,
    ) -> Result<()> {
        let now = self.now();
        if let Outcome::Applied(Allocated { credit: Some(credit), .. }) = outcome {
            allocation.account_row().store_credit(credit, now, tx).await?;
        }
        let (next, entry) = allocation.after(outcome)?;
        let is_open = next.state.is_open();
        let columns = sql!(
            "due_at = ?, ended_at = ?, total_after = ?, available_after = ?, failure = ?, request_id = ?,
             ending = ?, settler = ?, settling_reason = ?",
            is_open.then(|| allocation.next_due_at(now)),
            (!is_open).then_some(now),
            next.total_after,
            next.available_after,
            next.failure,
            next.request_id,
            next.ending,
            next.settlement.as_ref().map(|word| &word.by),
            next.settlement.as_ref().map(|word| &word.text),
        );
        let step = Step::new("allocations", allocation.state, next.state);
        step.setting(columns).take(&allocation.id, tx).await?;
        if next.state == State::Applied {
            self.note_pool_change(
                allocation.connection_id,
                allocation.amount,
                allocation.first_sent_at,
                tx,
            )
            .await?;
        }
        self.update_alerts(allocation, &next, tx).await?;
        let Some(entry) = entry else { return Ok(()) };
        self.access.audit(tx, entry).await
    }
}

impl Allocation {
    /// Each pause is half the time waited so far, so tries start within seconds and thin out.
    pub(super) fn next_due_at(&self, now: Timestamp) -> Timestamp {
        let since = self.first_sent_at.or(self.queued_at).unwrap_or(now);
        now + (now.duration_since(since).unsigned_abs() / 2).clamp(SHORTEST_PAUSE, LONGEST_PAUSE)
    }

    fn after(&self, outcome: Outcome<'_>) -> Result<(Self, Option<Entry>)> {
        let (mut next, mut by) = (self.clone(), None);
        let (state, action) = match outcome {
            Outcome::Applied(Allocated { credit, request_id }) => {
                next.total_after = credit.map(|credit| credit.total);
                next.available_after = credit.map(|credit| credit.available);
                (next.failure, next.request_id) = (None, request_id);
                (State::Applied, Some(Action::CreditApplied))
            }
            Outcome::FoundInHistory { total_after } => {
                (next.total_after, next.ending, next.settlement) = (total_after, None, None);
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
                (State::Unknown, (self.state != State::Unknown).then_some(Action::CreditUnknown))
            }
            Outcome::NotApplied(ending) => {
                next.ending = Some(ending);
                (State::NotApplied, Some(Action::CreditNotApplied))
            }
            Outcome::CancelledBy(actor) => {
                by = Some(actor);
                (State::Cancelled, Some(Action::CreditCancelled))
            }
            Outcome::SettledBy { actor, is_applied, reason } => {
                by = Some(actor);
                next.settlement = Some(Word { by: actor.name().to_owned(), text: reason });
                if is_applied {
                    next.total_after = self.likely_entry().and_then(|entry| entry.total_after);
                    (State::Applied, Some(Action::CreditMarkedApplied))
                } else {
                    (State::NotApplied, Some(Action::CreditMarkedNotApplied))
                }
            }
        };
        next.state = state;
        let entry = action.map(|action| next.outcome_entry(action, by)).transpose()?;
        Ok((next, entry))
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
            entry = entry.made_by(actor);
        }
        if let Some(word) = &self.settlement {
            entry.note = Some(word.text.clone());
        }
        Ok(entry)
    }
}
