use jiff::civil::Date;
use model::{Page, Paging, Permission, vendor_time};
use platform::{prelude::*, text::with_every_word};
use strum::IntoEnumIterator;

use super::{Action, Entry, Topic};
use crate::{AccessDesk, Actor};

/// Where colleagues work from is not for everyone to know.
const SEES_ADDRESSES: Permission = Permission::ManageUsers;
/// What concerns someone whichever connections they are limited to.
const ON_EVERY_CONNECTION: [Action; 3] =
    [Action::PolicyChanged, Action::TopUpsPaused, Action::TopUpsResumed];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Recorded {
    /// The number by which a check of the log names it.
    pub id: i64,
    pub at: Timestamp,
    /// The name of the entry's connection, while that exists.
    pub connection: Option<String>,
    pub entry: Entry,
}

#[derive(Debug, Clone, Default)]
pub struct AuditFilter {
    /// Every word must occur in a name, a UIN, an amount, a value, a note or a reference, or the address.
    pub search: String,
    /// The first and last day, in the vendor's zone.
    pub from: Option<Date>,
    pub to: Option<Date>,
    pub topic: Option<Topic>,
    pub paging: Paging,
}

impl Topic {
    pub fn permission(self) -> Permission {
        match self {
            Self::Credit
            | Self::Approvals
            | Self::Thresholds
            | Self::Billing
            | Self::Remarks
            | Self::Onboarding
            | Self::Suspensions
            | Self::Projects => Permission::Read,
            Self::Channels | Self::Business | Self::Installation => Permission::ManageSettings,
            Self::Access => Permission::ManageUsers,
            Self::Connections => Permission::ManageConnections,
        }
    }
}

impl AccessDesk {
    /// Newest first, and only on the topics that the actor may see.
    pub async fn audit_log(&self, actor: &Actor, filter: AuditFilter) -> Result<Page<Recorded>> {
        actor.require(filter.topic.map_or(Permission::Read, Topic::permission))?;
        let is_shown = |topic: Topic| {
            actor.can(topic.permission()) && filter.topic.is_none_or(|only| only == topic)
        };
        let sees_addresses = actor.can(SEES_ADDRESSES);
        let text = if sees_addresses {
            "folded_text || ' ' || COALESCE(address, '')"
        } else {
            "folded_text"
        };
        let from = filter.from.and_then(vendor_time::start_of).unwrap_or(Timestamp::MIN);
        let until = filter.to.and_then(|day| vendor_time::start_of(day.tomorrow().ok()?));
        let found = entries(|action| is_shown(action.topic()))
            .then(sql!("AND at >= ? AND at < ?", from, until.unwrap_or(Timestamp::MAX)))
            .then(sql!("AND (action IN ("))
            .then_list(ON_EVERY_CONNECTION.map(|action| sql!("?", action)))
            .then(sql!(") OR"))
            .then(actor.reaching("connection_id"))
            .then(sql!(") AND NOT ("))
            .then((self.withheld_entries)(actor))
            .then(sql!(")"))
            .then(with_every_word(&filter.search, text));
        let page =
            found.page(sql!("ORDER BY audit_entries.id DESC"), filter.paging, &self.db).await?;
        Ok(page.map(|mut recorded: Recorded| {
            recorded.entry.address.take_if(|_| !sees_addresses);
            recorded
        }))
    }
}

pub fn entries(is_wanted: impl Fn(Action) -> bool) -> Sql {
    sql!(
        "SELECT audit_entries.*, connections.name AS connection_name
         FROM audit_entries LEFT JOIN connections ON connections.id = connection_id WHERE action IN ("
    )
    .then_list(Action::iter().filter(|&action| is_wanted(action)).map(|action| sql!("?", action)))
    .then(sql!(")"))
}

impl FromRow for Recorded {
    fn from_row(row: &Row) -> Result<Self> {
        let entry = Entry {
            actor: row.get("actor")?,
            via: row.get("via")?,
            address: row.get("address")?,
            action: row.get("action")?,
            outcome: row.get("outcome")?,
            subject: row.get("subject")?,
            connection_id: row.get("connection_id")?,
            uin: row.get("uin")?,
            allocation_id: row.get("allocation_id")?,
            amount: row.get("amount")?,
            old_value: row.get("old_value")?,
            new_value: row.get("new_value")?,
            note: row.get("note")?,
            request_id: row.get("request_id")?,
        };
        Ok(Self {
            id: row.get("id")?,
            at: row.get("at")?,
            connection: row.get("connection_name")?,
            entry,
        })
    }
}
