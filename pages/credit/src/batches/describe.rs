use credit::batches::BatchState;
use model::{Amount, Credit};
use platform_pages::prelude::*;
use wording::{usd, usd_or_dash};

pub fn parent(connection: &str) -> Link {
    Link { label: t!("section-batches"), url: urls::batches(connection) }
}

#[component]
pub fn BatchBadge(state: BatchState) -> impl IntoView {
    let tone = match state {
        BatchState::Applied => Tone::Good,
        BatchState::AwaitingApproval | BatchState::Running | BatchState::PartlyApplied => {
            Tone::Warning
        }
        BatchState::Rejected | BatchState::NotApplied => Tone::Bad,
    };
    view! { <Badge tone label=named("batch-state", state) is_busy=state == BatchState::Running /> }
}

#[component]
pub fn Totals(added: Amount, reclaimed: Amount) -> impl IntoView {
    view! {
        <Stat label=t!("batch-added") values=vec![usd(added)] />
        <Stat label=t!("batch-reclaimed") values=vec![usd(reclaimed)] />
    }
}

/// The cells for available credit before and after a change.
pub fn balance_cells(before: Option<Credit>, change: Option<Amount>) -> impl IntoView {
    let after = before.zip(change).and_then(|(credit, change)| credit.after(change).ok());
    [(before, "number wide-only"), (after, "number")].map(|(credit, class)| {
        view! { <td class=class>{usd_or_dash(credit.map(|credit| credit.available))}</td> }
    })
}
