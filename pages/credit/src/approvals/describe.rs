use credit::requests::{Approval, Sequel, Subject};
use platform_pages::prelude::*;
use wording::{DASH, credit::batch_name, signed_usd, usd};
use workflow::approvals::{Policy, Verdict};

use crate::{allocations::StateBadge, batches::BatchBadge};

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

pub fn describe_sequel(sequel: Sequel) -> String {
    match sequel {
        Sequel::Single(state) => named("state", state),
        Sequel::Batch(state) => named("batch-state", state),
    }
}

/// The verdict, and beside it what followed an approval.
pub fn badges_of(&Approval { verdict, sequel, .. }: &Approval) -> AnyView {
    let tone = match verdict {
        Verdict::Approved if sequel.is_some() => Tone::Neutral,
        Verdict::Waiting => Tone::Warning,
        Verdict::Approved => Tone::Good,
        Verdict::Rejected => Tone::Bad,
        Verdict::Withdrawn | Verdict::Expired | Verdict::Closed => Tone::Neutral,
    };
    let sequel = sequel.map(|sequel| match sequel {
        Sequel::Single(state) => view! { <StateBadge state /> },
        Sequel::Batch(state) => view! { <BatchBadge state /> },
    });
    view! { <Badge tone label=named("verdict", verdict) /> " " {sequel} }
}
