//! Allocations, batches and suspensions in words.

use credit::{
    allocations::{State, Word},
    suspensions::Suspension,
};
use customers::{DAYS_DATA_IS_KEPT, Deletion};

use crate::{
    explain_ending, explain_failure, long_date,
    notice::{Notice, Tone},
    t,
};

/// What whoever asks and whoever approves are told beforehand.
pub fn stakes(suspends: bool, name: &str) -> Notice {
    if suspends {
        Notice::new(Tone::Bad, t!("suspend-stakes", name = name))
            .detail(t!("suspend-deletes", days = DAYS_DATA_IS_KEPT))
            .detail(t!("suspend-stakes-detail"))
    } else {
        Notice::new(Tone::Neutral, t!("resume-stakes", name = name))
            .detail(t!("resume-stakes-detail"))
    }
}

pub fn suspension_outcome(request: &Suspension) -> Notice {
    let Suspension { customer_name: name, suspends, state, failure, .. } = request;
    let (tone, title) = match (state, suspends) {
        (State::Applied, true) => (Tone::Good, t!("suspend-done", name = name)),
        (State::Applied, false) => (Tone::Good, t!("resume-done", name = name)),
        (State::AwaitingApproval, true) => (Tone::Neutral, t!("suspend-awaiting")),
        (State::AwaitingApproval, false) => (Tone::Neutral, t!("resume-awaiting")),
        (state, true) if state.is_open() => (Tone::Warning, t!("suspend-unknown", name = name)),
        (state, false) if state.is_open() => (Tone::Warning, t!("resume-unknown", name = name)),
        (_, true) => (Tone::Bad, t!("suspend-failed", name = name)),
        (_, false) => (Tone::Bad, t!("resume-failed", name = name)),
    };
    let notice = why(request).into_iter().fold(Notice::new(tone, title), Notice::detail);
    match state {
        State::Refused | State::NotApplied => failure.iter().fold(notice, Notice::because),
        _ => failure.iter().fold(notice, Notice::caused_by),
    }
}

/// Why it stands as it does, what its approver said, and how the vendor failed.
pub fn explain_suspension(request: &Suspension) -> String {
    let decision = request.decision.as_ref().map(|word| explain_decision(request.state, word));
    let failure = request.failure.as_ref().map(explain_failure);
    Vec::from_iter([why(request), decision, failure].into_iter().flatten()).join(" ")
}

fn why(request: &Suspension) -> Option<String> {
    match request.state {
        State::AwaitingApproval => Some(t!("state-detail-awaiting-approval")),
        state if state.is_open() => Some(t!("suspension-unknown-detail")),
        _ => request.ending.map(explain_ending),
    }
}

pub fn deletion_in_words(deletion: Deletion, is_past: bool) -> String {
    let day = long_date(deletion.deleted_by);
    match deletion.was_found_suspended {
        _ if is_past => t!("deletion-past", day = day),
        true => format!("{} {}", t!("deletion-due", day = day), t!("deletion-unsure")),
        false => t!("deletion-due", day = day),
    }
}

/// Who approved or rejected what is now in this state, and what they said.
pub fn explain_decision(state: State, word: &Word) -> String {
    match state {
        State::Rejected => quoting(t!("rejected-by", name = &word.by), word),
        _ => quoting(t!("approved-by", name = &word.by), word),
    }
}

pub fn quoting(who: String, Word { text, .. }: &Word) -> String {
    if text.is_empty() { who } else { format!("{who} {}", t!("audit-quoted", text = text)) }
}

pub fn batch_name(file_name: &str) -> String {
    if file_name.is_empty() { t!("batch-pasted") } else { file_name.to_owned() }
}
