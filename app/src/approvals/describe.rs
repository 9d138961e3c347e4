use desk::approvals::{Approval, Policy, Subject, Verdict};
use leptos::prelude::*;

use crate::{
    batches::batch_name,
    text::{DASH, named, signed_usd, t, usd},
    ui::Badge,
    web::Tone,
};

pub fn describe_policy(policy: Policy) -> String {
    let parts = [
        policy.threshold.map(|amount| t!("policy-over-threshold", amount = usd(amount))),
        policy.daily_limit.map(|amount| t!("policy-over-limit", amount = usd(amount))),
        policy.covers_emptying.then(|| t!("policy-to-zero")),
    ];
    let cases = parts.into_iter().flatten().collect::<Vec<_>>().join(&t!("list-separator"));
    if policy.is_on() {
        t!("policy-on", cases = cases, hours = policy.expiry_hours)
    } else {
        t!("policy-off")
    }
}

pub fn name_of(approval: &Approval) -> String {
    if approval.subject == Subject::Batch {
        batch_name(&approval.name)
    } else {
        approval.name.clone()
    }
}

pub fn amount_of(approval: &Approval) -> String {
    match approval.subject {
        Subject::Allocation | Subject::PoolAllocation => signed_usd(approval.amount),
        Subject::Suspension | Subject::Resumption => DASH.to_owned(),
        Subject::Batch => usd(approval.amount),
        Subject::Rule => t!("rule-a-month", amount = usd(approval.amount)),
    }
}

#[component]
pub fn VerdictBadge(verdict: Verdict) -> impl IntoView {
    let tone = match verdict {
        Verdict::Waiting => Tone::Warning,
        Verdict::Approved => Tone::Good,
        Verdict::Rejected => Tone::Bad,
        Verdict::Withdrawn | Verdict::Expired | Verdict::Closed => Tone::Neutral,
    };
    view! { <Badge tone label=named("verdict", verdict) /> }
}
