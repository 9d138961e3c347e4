use jiff::Timestamp;
use model::{Page, Paging, Permission};
use strum::IntoEnumIterator;

use super::{Action, Entry, Topic};
use crate::{
    Desk, Result,
    access::Actor,
    db::{FromRow, Row, Sql, sql},
};

const RECENT_ENTRIES: i64 = 6;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Recorded {
    pub at: Timestamp,
    /// The name of the entry's connection, while that exists.
    pub connection: Option<String>,
    pub entry: Entry,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct AuditFilter {
    pub topic: Option<Topic>,
    pub paging: Paging,
}

impl Topic {
    pub fn permission(self) -> Permission {
        match self {
            Self::Credit
            | Self::Approvals
            | Self::Thresholds
            | Self::Remarks
            | Self::Onboarding
            | Self::Suspensions
            | Self::Projects => Permission::Read,
            Self::Channels | Self::Company => Permission::ManageSettings,
            Self::Access => Permission::ManageUsers,
            Self::Connections => Permission::ManageConnections,
        }
    }
}

impl Desk {
    /// Newest first, and only on the topics that the actor may see.
    pub async fn audit_log(&self, actor: &Actor, filter: AuditFilter) -> Result<Page<Recorded>> {
        actor.require(filter.topic.map_or(Permission::Read, Topic::permission))?;
        let is_shown = |topic: Topic| {
            actor.can(topic.permission()) && filter.topic.is_none_or(|only| only == topic)
        };
        entries(|action| is_shown(action.topic()))
            .page(sql!("ORDER BY audit_entries.id DESC"), filter.paging, &self.db)
            .await
    }

    /// The latest outcomes on a connection's customers.
    pub async fn recent_activity(&self, actor: &Actor, connection: &str) -> Result<Vec<Recorded>> {
        let connection = self.any_connection(actor, connection).await?;
        let is_outcome = |action: Action| {
            action.topic().permission() == Permission::Read
                && !matches!(
                    action,
                    Action::CreditRequested | Action::RemarkRequested | Action::SendCode
                )
        };
        let latest = sql!(
            "AND connection_id = ? AND outcome IS DISTINCT FROM 'requested' ORDER BY audit_entries.id DESC LIMIT ?",
            connection.id,
            RECENT_ENTRIES
        );
        entries(is_outcome).then(latest).all(&self.db).await
    }
}

pub(crate) fn entries(is_wanted: impl Fn(Action) -> bool) -> Sql {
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
        Ok(Self { at: row.get("at")?, connection: row.get("connection_name")?, entry })
    }
}
