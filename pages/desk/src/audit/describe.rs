//! An audit entry in words.

use access::audit::{Action, Entry, Outcome, Recorded, Topic};
use billing::companies::Company;
use billing_pages::pricing::describe_price;
use credit::{requests::Subject, thresholds::Scope};
use credit_pages::{
    approvals::describe_policy,
    thresholds::{describe_thresholds, scope_name},
    top_ups::describe_terms,
};
use model::{CompanyId, Role, Tier};
use platform_pages::prelude::*;
use wording::{credit::batch_name, signed_usd, usd};

use super::fields::describe_fields;

const LISTS_FIELDS: [Action; 4] = [
    Action::BillingDetailsChanged,
    Action::BusinessChanged,
    Action::CompanyAdded,
    Action::CompanyChanged,
];

pub fn headline(entry: &Entry) -> String {
    match (entry.action, entry.amount) {
        (Action::CreditApplied, Some(amount)) if amount.is_negative() => {
            t!("action-credit-reclaimed")
        }
        (action, _) => match entry.outcome {
            None => named("action", action),
            Some(Outcome::Done) => named("done", action),
            Some(outcome) => {
                format!("{} · {}", named("action", action), named("change-outcome", outcome))
            }
        },
    }
}

/// A batch's total and a rule's cap are no change to anyone's credit, so they take no sign.
pub fn amount(entry: &Entry) -> Option<String> {
    entry.amount.map(if kind_of(entry).is_some_and(Subject::is_allocation) {
        signed_usd
    } else {
        usd
    })
}

fn kind_of(entry: &Entry) -> Option<Subject> {
    Subject::of_id(entry.allocation_id.as_deref()?)
}

fn company_of(entry: &Entry) -> Option<CompanyId> {
    Company::referred_to(entry.allocation_id.as_deref()?)
}

fn tier_of(entry: &Entry) -> Tier {
    match kind_of(entry) {
        _ if entry.action == Action::ApproveSubReseller => Tier::SubReseller,
        subject => subject.map(Subject::tier).unwrap_or_default(),
    }
}

pub fn subject_name(Recorded { connection, entry, .. }: &Recorded) -> String {
    let name = entry.subject.clone();
    match (connection, entry.uin, &entry.allocation_id) {
        _ if company_of(entry).is_some() => name,
        (Some(_), None, Some(_)) => batch_name(&name),
        (_, None, _)
            if name.is_empty()
                && matches!(entry.action, Action::PriceSet | Action::PriceRemoved) =>
        {
            t!("price-everyone")
        }
        (_, None, _) if entry.action == Action::ThresholdsChanged => {
            name.parse::<Scope>().map_or(name, scope_name)
        }
        _ => name,
    }
}

/// What was acted on, as a link if it is a customer or a batch.
pub fn subject(recorded: &Recorded) -> AnyView {
    let (Recorded { connection, entry, .. }, name) = (recorded, subject_name(recorded));
    let url = match (connection, entry.uin, &entry.allocation_id) {
        // An applicant has a page only once they have been let in.
        _ if entry.action == Action::RejectApplicant
            || (entry.action.topic() == Topic::Onboarding
                && entry.outcome.is_some_and(|outcome| outcome != Outcome::Done)) =>
        {
            return name.into_any();
        }
        _ if let Some(id) = company_of(entry) => urls::company(id),
        (Some(connection), Some(uin), _) => urls::account(connection, tier_of(entry), uin),
        (Some(connection), None, Some(id)) => urls::batch(connection, id),
        _ => return name.into_any(),
    };
    view! { <a href=url>{name}</a> }
}

/// As it is stored, should it not read as the value that it should be.
fn described<T: serde::de::DeserializeOwned>(json: &str, describe: fn(T) -> String) -> String {
    serde_json::from_str(json).map_or_else(|_| json.to_owned(), describe)
}

pub fn before_and_after(entry: &Entry) -> Option<String> {
    let topic = entry.action.topic();
    let shown = |value: &Option<String>| match (value.as_deref().unwrap_or_default(), topic) {
        ("", _) => t!("audit-nothing"),
        (terms, _) if kind_of(entry) == Some(Subject::Rule) => described(terms, describe_terms),
        (policy, Topic::Approvals) => described(policy, describe_policy),
        (thresholds, Topic::Thresholds) => described(thresholds, describe_thresholds),
        (price, _) if matches!(entry.action, Action::PriceSet | Action::PriceRemoved) => {
            described(price, describe_price)
        }
        (fields, _) if LISTS_FIELDS.contains(&entry.action) => described(fields, describe_fields),
        (total, Topic::Credit) => total.parse().map_or_else(|_| total.to_owned(), usd),
        ("*", Topic::Access) => t!("reach-all"),
        (names, _) if entry.action == Action::ReachChanged => names.to_owned(),
        (role, Topic::Access) => {
            role.parse().map_or_else(|_| role.to_owned(), |role: Role| named("role", role))
        }
        (text, Topic::Remarks | Topic::Business) => t!("audit-quoted", text = text),
        (
            text,
            Topic::Billing
            | Topic::Connections
            | Topic::Channels
            | Topic::Installation
            | Topic::Projects
            | Topic::Onboarding
            | Topic::Suspensions,
        ) => text.to_owned(),
    };
    let (before, after) = (shown(&entry.old_value), shown(&entry.new_value));
    match entry.action {
        _ if entry.old_value.is_none() && entry.new_value.is_none() => None,
        Action::UserAdded
        | Action::ConnectionAdded
        | Action::ChannelAdded
        | Action::RuleSet
        | Action::BackfillStarted => Some(after),
        Action::RuleRemoved
        | Action::PriceRemoved
        | Action::ContactRemoved
        | Action::TaxCodeRemoved
        | Action::OpeningItemRemoved => Some(before),
        _ if matches!(topic, Topic::Projects | Topic::Billing) && entry.old_value.is_none() => {
            Some(after)
        }
        _ if topic == Topic::Credit => {
            Some(t!("audit-total-change", before = before, after = after))
        }
        _ => Some(format!("{before} → {after}")),
    }
}
