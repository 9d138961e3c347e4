//! All that has happened to a customer, in one list.

use std::cmp::Reverse;

use access::{
    audit::{Recorded, entries},
    prelude::*,
};
use credit::{
    allocations::HistoryItem,
    suspensions::{Suspension, suspensions},
};
use customers::AccountStatus;
use model::{Page, Paging};
use workflow::alerts::alerts;

use crate::{
    Desk,
    alerts::{Alert, visible_alerts},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Strand {
    Credit,
    Remarks,
    Status,
    Alerts,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    Credit(HistoryItem),
    /// A remark that was set here, or the act by which they became a customer.
    Act(Box<Recorded>),
    Suspension(Box<Suspension>),
    /// The time is when a reading found it. The vendor tells neither when nor who.
    Noticed(Timestamp, Noticed),
    Alert(Box<Alert>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Noticed {
    Remark { old: String, new: String },
    Status { old: AccountStatus, new: AccountStatus },
    Left,
    Returned,
}

impl Event {
    pub fn at(&self) -> Option<Timestamp> {
        match self {
            Self::Credit(item) => item.at(),
            Self::Act(recorded) => Some(recorded.at),
            Self::Suspension(request) => Some(request.created_at),
            Self::Noticed(at, _) => Some(*at),
            Self::Alert(alert) => Some(alert.raised_at),
        }
    }

    pub fn strand(&self) -> Strand {
        match self {
            Self::Credit(_) => Strand::Credit,
            Self::Act(recorded) if recorded.entry.action == Action::RemarkChanged => {
                Strand::Remarks
            }
            Self::Noticed(_, Noticed::Remark { .. }) => Strand::Remarks,
            Self::Act(_) | Self::Suspension(_) | Self::Noticed(..) => Strand::Status,
            Self::Alert(_) => Strand::Alerts,
        }
    }
}

impl Desk {
    /// Newest first.
    pub async fn timeline(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        only: Option<Strand>,
        paging: Paging,
    ) -> Result<Page<Event>> {
        let customer = self.customers.customer(actor, connection, uin).await?.row();
        let wants = |strand| only.is_none_or(|only| only == strand);
        // Any one source could fill the page and all before it.
        let first = paging.through_this_page();
        let acts = |is_wanted: fn(Action) -> bool| {
            entries(is_wanted).then(sql!(
                "AND connection_id = ? AND uin = ? AND (outcome IS NULL OR outcome = 'done')",
                customer.connection_id,
                uin
            ))
        };
        let noticed =
            |parts| sql!("SELECT * FROM noticed_changes").then(customer.only()).then(parts);
        let act = |recorded| Event::Act(Box::new(recorded));
        let as_event = |NoticedAt(at, change)| Event::Noticed(at, change);

        let mut sources = Vec::new();
        if wants(Strand::Credit) {
            sources.push(self.credit.history_of(customer.into(), first).await?.map(Event::Credit));
        }
        if wants(Strand::Remarks) {
            let ours = acts(|action| action == Action::RemarkChanged);
            sources.push(self.newest(ours, "audit_entries.id", first).await?.map(act));
            let theirs = noticed(sql!("AND part = 'remark'"));
            sources.push(self.newest(theirs, "ordinal", first).await?.map(as_event));
        }
        if wants(Strand::Status) {
            let joins =
                acts(|action| matches!(action, Action::ApproveCustomer | Action::CustomerJoined));
            sources.push(self.newest(joins, "audit_entries.id", first).await?.map(act));
            let ours = self.newest(suspensions().then(customer.only()), "ordinal", first).await?;
            sources.push(ours.map(Box::new).map(Event::Suspension));
            let theirs = noticed(sql!("AND part <> 'remark'"));
            sources.push(self.newest(theirs, "ordinal", first).await?.map(as_event));
        }
        if wants(Strand::Alerts) {
            // A name cannot hold this, since JSON would escape its quotes.
            let about = format!(r#"%"uin":"{uin}"%"#);
            let theirs =
                sql!("WHERE connection_id = ? AND news LIKE ? AND", customer.connection_id, about)
                    .then(visible_alerts(actor));
            let found = self.newest(alerts().then(theirs), "id", first).await?;
            sources.push(found.map(Box::new).map(Event::Alert));
        }
        let total = sources.iter().map(|source| source.total).sum();
        let mut events: Vec<Event> = sources.into_iter().flat_map(|source| source.items).collect();
        events.sort_by_key(|event| Reverse(event.at()));
        Ok(Page { total, ..Page::cut_from(events, paging) })
    }

    async fn newest<T: FromRow>(
        &self,
        all: Sql,
        key: &'static str,
        paging: Paging,
    ) -> Result<Page<T>> {
        all.page(sql!("ORDER BY").then(sql!(key)).then(sql!("DESC")), paging, &self.db).await
    }
}

struct NoticedAt(Timestamp, Noticed);

impl FromRow for NoticedAt {
    fn from_row(row: &Row) -> Result<Self> {
        let (old, new): (String, String) = (row.get("old_value")?, row.get("new_value")?);
        let status = |code: String| AccountStatus::from(code.parse::<i64>().unwrap_or_default());
        let change = match row.get::<String>("part")?.as_str() {
            "remark" => Noticed::Remark { old, new },
            "status" => Noticed::Status { old: status(old), new: status(new) },
            "left" => Noticed::Left,
            _ => Noticed::Returned,
        };
        Ok(Self(row.get("at")?, change))
    }
}
