use desk::credit::{Allocation, State};

use crate::{
    text::{t, usd},
    web::{Notice, Tone},
};

/// Tells whoever asked for an allocation how it stands.
pub fn outcome(allocation: &Allocation) -> Notice {
    let (name, amount) = (&allocation.customer_name, usd(allocation.amount.abs()));
    let with_cause = |notice: Notice| allocation.failure.iter().fold(notice, Notice::caused_by);
    match allocation.state {
        State::Applied => {
            let title = if allocation.amount.is_negative() {
                t!("outcome-reclaimed", amount = amount, name = name)
            } else {
                t!("outcome-allocated", amount = amount, name = name)
            };
            let available = allocation.available_after.map(usd);
            let detail = available.map(|available| t!("outcome-available", available = available));
            detail.into_iter().fold(Notice::new(Tone::Good, title), Notice::detail)
        }
        State::Refused | State::NotApplied | State::Cancelled => {
            let notice = Notice::new(Tone::Bad, t!("outcome-not-moved"));
            allocation.failure.iter().fold(notice, Notice::because)
        }
        State::Sending | State::Unknown => {
            with_cause(Notice::new(Tone::Warning, t!("outcome-unknown")))
                .detail(t!("outcome-unknown-detail"))
        }
        State::Queued if allocation.is_held_back => {
            Notice::new(Tone::Warning, t!("outcome-waiting")).detail(t!("outcome-held-back"))
        }
        State::Queued => with_cause(Notice::new(Tone::Warning, t!("outcome-waiting")))
            .detail(t!("outcome-waiting-detail")),
    }
}
