use credit::allocations::{Allocation, State};
use model::Tier;
use platform_pages::prelude::*;
use wording::{
    credit::{explain_decision, quoting},
    explain_ending,
};

#[component]
pub fn StateBadge(state: State) -> impl IntoView {
    let tone = match state {
        State::Applied => Tone::Good,
        State::AwaitingApproval | State::Queued | State::Sending | State::Unknown => Tone::Warning,
        State::Rejected | State::Refused | State::NotApplied => Tone::Bad,
        State::Cancelled => Tone::Neutral,
    };
    view! { <Badge tone label=named("state", state) is_busy=state.is_under_way() /> }
}

/// Why it stands as it does, and what other people said about it, a sentence each.
pub fn explain_state(allocation: &Allocation) -> Vec<String> {
    let Allocation { state, ending, decision, settlement, .. } = allocation;
    let why = match ending {
        Some(ending) => Some(explain_ending(*ending)),
        None if allocation.is_held_back && allocation.batch_id.is_some() => {
            Some(t!("outcome-row-held-back"))
        }
        None if allocation.is_held_back => Some(t!("outcome-held-back")),
        None if *state == State::Unknown && allocation.restored_at.is_some() => {
            Some(t!("restored-allocation"))
        }
        None if (*state, allocation.tier) == (State::Unknown, Tier::SubReseller) => {
            Some(t!("pool-unknown-detail"))
        }
        None => (*state != State::Applied).then(|| named("state-detail", state)),
    };
    let decision = decision.as_ref().map(|word| explain_decision(*state, word));
    let settlement =
        settlement.as_ref().map(|word| quoting(t!("settled-by", name = &word.by), word));
    [why, decision, settlement].into_iter().flatten().collect()
}
