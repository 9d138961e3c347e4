//! Counts how a run's allocations ended.

use std::mem;

use access::audit::Action;
use credit::allocations::{Allocation, Ending, State};
use sandbox::Fault;

use crate::{run::Run, tally::Event};

const OVERDRAWN: &str = "InvalidParameterValue.CreditAmountOutOfRange";

impl Run {
    pub async fn count_outcomes(&mut self, all: &[Allocation]) {
        let mut vendor = self.scene.wire.vendor().await;
        self.tally.add(mem::take(&mut vendor.tally));
        for allocation in all {
            let audited = self.journal.audited.get(&allocation.id);
            let went_unknown = audited.is_some_and(|it| it.contains(&Action::CreditUnknown));
            let requests = vendor.requests.iter().filter(|(id, _)| *id == allocation.id);
            let was_late = requests.clone().any(|(_, it)| matches!(it, Fault::DeliverLate(_)));
            let is_applied = allocation.state == State::Applied;
            let code = allocation.failure.as_ref().and_then(|failure| failure.code.as_deref());
            let facts = [
                (true, Event::Allocations),
                (true, end_of(allocation)),
                (went_unknown, Event::WentUnknown),
                (went_unknown, way_out_of_doubt(allocation)),
                (is_applied && requests.count() > 1, Event::AppliedOnLaterTry),
                (is_applied && allocation.approval_id.is_some(), Event::AppliedAfterApproval),
                (is_applied && allocation.batch_id.is_some(), Event::AppliedInBatch),
                (is_applied && allocation.rule_id.is_some(), Event::AppliedAsTopUp),
                (was_late && is_applied, Event::LateRequestRan),
                (was_late && !is_applied, Event::LateRequestNeverRan),
                (code == Some(OVERDRAWN), Event::ReclaimOverdrew),
            ];
            for (_, event) in facts.into_iter().filter(|(holds, _)| *holds) {
                self.tally.count(event);
            }
        }
    }
}

fn end_of(allocation: &Allocation) -> Event {
    match allocation.state {
        State::Applied => Event::EndedApplied,
        State::NotApplied => Event::EndedNotApplied,
        State::Refused => Event::EndedRefused,
        State::Rejected => Event::EndedRejected,
        State::Cancelled if allocation.ending == Some(Ending::Expired) => Event::EndedExpired,
        State::Cancelled => Event::EndedCancelled,
        open => unreachable!("the checks let {} stay {open}", allocation.id),
    }
}

fn way_out_of_doubt(allocation: &Allocation) -> Event {
    match (allocation.settlement.is_some(), allocation.state == State::Applied) {
        (false, true) => Event::SettledItselfAsApplied,
        (false, false) => Event::SettledItselfAsNotApplied,
        (true, true) => Event::PersonSettledAsApplied,
        (true, false) => Event::PersonSettledAsNotApplied,
    }
}
