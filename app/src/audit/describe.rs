//! An audit entry in words.

use desk::audit::{Action, Entry, Recorded, Topic};
use leptos::prelude::*;
use model::Role;

use crate::{
    text::{named, t, usd},
    urls,
};

pub fn headline(entry: &Entry) -> String {
    match (entry.action, entry.amount) {
        (Action::CreditApplied, Some(amount)) if amount.is_negative() => {
            t!("action-credit-reclaimed")
        }
        (action, _) => named("action", action),
    }
}

/// What was acted on, as a link if it is a customer.
pub fn subject(Recorded { connection, entry, .. }: &Recorded) -> AnyView {
    let name = entry.subject.clone();
    match connection.as_deref().zip(entry.uin) {
        Some((connection, uin)) => {
            view! { <a href=urls::customer(connection, uin)>{name}</a> }.into_any()
        }
        None => name.into_any(),
    }
}

pub fn before_and_after(entry: &Entry) -> Option<String> {
    let topic = entry.action.topic();
    let shown = |value: &Option<String>| match (value.as_deref().unwrap_or_default(), topic) {
        ("", _) => t!("audit-nothing"),
        (total, Topic::Credit) => total.parse().map_or_else(|_| total.to_owned(), usd),
        (role, Topic::Access) => {
            role.parse().map_or_else(|_| role.to_owned(), |role: Role| named("role", role))
        }
        (remark, Topic::Remarks) => t!("audit-quoted", text = remark),
        (endpoint, Topic::Connections) => endpoint.to_owned(),
    };
    let (before, after) = (shown(&entry.old_value), shown(&entry.new_value));
    match entry.action {
        _ if entry.old_value.is_none() && entry.new_value.is_none() => None,
        Action::UserAdded | Action::ConnectionAdded => Some(after),
        _ if topic == Topic::Credit => {
            Some(t!("audit-total-change", before = before, after = after))
        }
        _ => Some(format!("{before} → {after}")),
    }
}
