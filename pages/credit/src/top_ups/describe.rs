use credit::top_ups::{Rule, Terms};
use platform_pages::prelude::*;
use wording::usd;

pub fn describe_terms(Terms { below, target, monthly_cap }: Terms) -> String {
    t!("rule-described", below = usd(below), target = usd(target), cap = usd(monthly_cap))
}

pub fn status_of(rule: &Rule, is_paused: bool) -> (Tone, String) {
    match rule.hold {
        _ if rule.awaits_approval => (Tone::Warning, t!("state-awaiting-approval")),
        _ if is_paused => (Tone::Neutral, t!("rule-paused")),
        Some(_) => (Tone::Warning, t!("rule-held")),
        None => (Tone::Good, t!("rule-active")),
    }
}

#[component]
pub fn RuleStatus(rule: Rule, is_paused: bool) -> impl IntoView {
    let (tone, label) = status_of(&rule, is_paused);
    if rule.awaits_approval {
        return view! {
            <Badge tone label />
            <small><a href=urls::approval(&rule.id)>{t!("approval-open")}</a></small>
        };
    }
    let added = t!("rule-added", amount = usd(rule.added_this_month));
    view! { <Badge tone label /> <small>{rule.hold.map(|hold| named("hold", hold))}</small> <small>{added}</small> }
}
