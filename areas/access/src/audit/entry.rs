use std::{collections::BTreeMap, net::IpAddr};

use model::{Amount, Uin};
use platform::{db::to_json, form::Form, prelude::*};

use super::{Action, Outcome};
use crate::{AccessDesk, Actor, Via};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub actor: String,
    pub via: Via,
    /// `None` for what no request caused directly.
    pub address: Option<IpAddr>,
    pub action: Action,
    pub outcome: Option<Outcome>,
    /// The name of what was acted on.
    pub subject: String,
    pub connection_id: Option<i64>,
    pub uin: Option<Uin>,
    /// The id of an allocation, a batch, a top-up rule or a suspension, or a company's reference.
    pub allocation_id: Option<String>,
    pub amount: Option<Amount>,
    pub old_value: Option<String>,
    pub new_value: Option<String>,
    pub note: Option<String>,
    /// The vendor's id for the call.
    pub request_id: Option<String>,
}

impl Entry {
    pub fn new(actor: &str, via: Via, action: Action, subject: &str) -> Self {
        Self {
            actor: actor.to_owned(),
            via,
            address: None,
            action,
            outcome: None,
            subject: subject.to_owned(),
            connection_id: None,
            uin: None,
            allocation_id: None,
            amount: None,
            old_value: None,
            new_value: None,
            note: None,
            request_id: None,
        }
    }

    pub fn by(actor: &Actor, action: Action, subject: &str) -> Self {
        Self::new(&actor.name, actor.via, action, subject).made_by(actor)
    }

    /// Its old and new values become JSON objects of just the fields that differ.
    pub fn with_changes(self, old: &impl Form, new: &impl Form) -> Self {
        let pairs = old.values().into_iter().zip(new.values()).filter(|(old, new)| old != new);
        let (old, new): (BTreeMap<_, _>, BTreeMap<_, _>) = pairs.unzip();
        Self { old_value: Some(to_json(&old)), new_value: Some(to_json(&new)), ..self }
    }

    pub fn made_by(self, actor: &Actor) -> Self {
        Self { actor: actor.name.clone(), via: actor.via, address: actor.address, ..self }
    }
}

impl AccessDesk {
    /// Takes a transaction so that the entry and the change it records stand or fall together.
    pub async fn audit(&self, tx: &mut Tx, entry: Entry) -> Result<()> {
        let insert = sql!(
            "INSERT INTO audit_entries (at, actor, via, action, subject, connection_id, uin, allocation_id,
                 amount, old_value, new_value, note, request_id, outcome, address)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            self.now(),
            entry.actor,
            entry.via,
            entry.action,
            entry.subject,
            entry.connection_id,
            entry.uin,
            entry.allocation_id,
            entry.amount,
            entry.old_value,
            entry.new_value,
            entry.note,
            entry.request_id,
            entry.outcome,
            entry.address,
        );
        let id = insert.one(&mut *tx).await?;
        // Boxed, or it would be a part of nearly every operation's future.
        Box::pin(self.seal_entry(id, tx)).await
    }
}
