use desk::top_ups::{Rule, Terms};
use leptos::prelude::*;

use crate::{
    text::{named, t, usd},
    ui::Badge,
    urls,
    web::Tone,
};

pub fn describe_terms(Terms { below, target, monthly_cap }: Terms) -> String {
    t!("rule-described", below = usd(below), target = usd(target), cap = usd(monthly_cap))
}

#[component]
pub fn RuleStatus(rule: Rule, is_paused: bool) -> impl IntoView {
    if rule.awaits_approval {
        return view! {
            <Badge tone=Tone::Warning label=t!("state-awaiting-approval") />
            <small><a href=urls::approval(&rule.id)>{t!("approval-open")}</a></small>
        }
        .into_any();
    }
    let (tone, label) = match rule.hold {
        _ if is_paused => (Tone::Neutral, t!("rule-paused")),
        Some(_) => (Tone::Warning, t!("rule-held")),
        None => (Tone::Good, t!("rule-active")),
    };
    let added = t!("rule-added", amount = usd(rule.added_this_month));
    view! { <Badge tone label /> <small>{rule.hold.map(|hold| named("hold", hold))}</small> <small>{added}</small> }.into_any()
}
