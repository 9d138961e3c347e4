use credit::allocations::{Allocation, State};
use model::Tier;
use platform_pages::prelude::*;
use wording::usd;

use super::explain_state;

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
        State::AwaitingApproval => {
            Notice::new(Tone::Neutral, t!("outcome-awaiting")).detail(t!("outcome-awaiting-detail"))
        }
        State::Refused => allocation
            .failure
            .iter()
            .fold(Notice::new(Tone::Bad, t!("outcome-not-moved")), Notice::because),
        State::Rejected | State::NotApplied | State::Cancelled => {
            let notice = Notice::new(Tone::Bad, t!("outcome-not-moved"));
            explain_state(allocation).into_iter().fold(notice, Notice::detail)
        }
        State::Sending | State::Unknown => {
            let detail = match allocation.tier {
                Tier::Customer => t!("outcome-unknown-detail"),
                Tier::SubReseller => t!("pool-unknown-detail"),
            };
            with_cause(Notice::new(Tone::Warning, t!("outcome-unknown"))).detail(detail)
        }
        State::Queued if allocation.is_held_back => {
            Notice::new(Tone::Warning, t!("outcome-waiting")).detail(t!("outcome-held-back"))
        }
        State::Queued => with_cause(Notice::new(Tone::Warning, t!("outcome-waiting")))
            .detail(t!("outcome-waiting-detail")),
    }
}
