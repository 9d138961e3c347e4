use jiff::Timestamp;
use model::{Amount, Page, Paging, Permission, Problem, Tier, Uin};
use serde::{Deserialize, Serialize};
use strum::IntoEnumIterator;

use super::Need;
use crate::{
    Desk, Error, Missing, Result,
    access::{Actor, Via},
    audit::{Action, Entry},
    batches::BatchState,
    credit::State,
    db::{FromRow, Row, Sql, Target, sql, stored_as_text},
};

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Subject {
    Allocation,
    Batch,
    Rule,
    PoolAllocation,
    Suspension,
    Resumption,
}
stored_as_text!(Subject);

impl Subject {
    pub fn of_id(id: &str) -> Option<Self> {
        Self::iter().find(|subject| id.starts_with(subject.id_prefix()))
    }

    pub(crate) const fn id_prefix(self) -> &'static str {
        match self {
            Self::Allocation => "RD-",
            Self::Batch => "RB-",
            Self::Rule => "RT-",
            Self::PoolAllocation => "RP-",
            Self::Suspension => "RS-",
            Self::Resumption => "RR-",
        }
    }

    pub(crate) const fn allocating_to(tier: Tier) -> Self {
        match tier {
            Tier::Customer => Self::Allocation,
            Tier::SubReseller => Self::PoolAllocation,
        }
    }

    pub fn tier(self) -> Tier {
        if self == Self::PoolAllocation { Tier::SubReseller } else { Tier::Customer }
    }

    pub fn is_allocation(self) -> bool {
        matches!(self, Self::Allocation | Self::PoolAllocation)
    }

    /// Whether it stops or starts a customer's services, and so has no amount.
    pub fn is_about_service(self) -> bool {
        matches!(self, Self::Suspension | Self::Resumption)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Verdict {
    Waiting,
    Approved,
    Rejected,
    Withdrawn,
    Expired,
    /// It waited in a backup that was restored, so it may have been decided since.
    Closed,
}
stored_as_text!(Verdict);

impl crate::once::Lifecycle for Verdict {
    const COLUMN: &str = "verdict";

    fn may_become(self) -> &'static [Self] {
        use Verdict::*;
        if self == Waiting { &[Approved, Rejected, Withdrawn, Expired, Closed] } else { &[] }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Approval {
    /// That of the allocation, batch, rule or suspension.
    pub id: String,
    pub subject: Subject,
    pub(super) connection_id: i64,
    pub connection: String,
    /// The customer's, or a batch's file's.
    pub name: String,
    pub uin: Option<Uin>,
    /// An allocation's amount, all that a batch moves either way, or a rule's monthly cap. Otherwise zero.
    pub amount: Amount,
    pub reason: String,
    /// The customer's total credit when it was asked for.
    pub total_before: Option<Amount>,
    pub need: Need,
    pub(super) requester_id: Option<i64>,
    pub requester: String,
    pub via: Via,
    pub created_at: Timestamp,
    pub expires_at: Timestamp,
    pub verdict: Verdict,
    pub decided_at: Option<Timestamp>,
    pub decider: Option<String>,
    pub comment: String,
    /// What became of it after it was approved. A rule has none: it simply starts.
    pub sequel: Option<Sequel>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    Single(State),
    Batch(BatchState),
}

impl Approval {
    /// A token acts as its user, so it is no second person.
    pub fn check_may_decide(&self, actor: &Actor) -> Result<()> {
        actor.require(Permission::Approve)?;
        if self.is_from(actor) { Err(Error::Refused(Problem::OwnRequest)) } else { Ok(()) }
    }

    pub fn is_from(&self, actor: &Actor) -> bool {
        actor.is_behind(self.requester_id)
    }

    /// An audit entry in the requester's name.
    pub(super) fn entry(&self, action: Action) -> Entry {
        Entry {
            connection_id: Some(self.connection_id),
            uin: self.uin,
            allocation_id: Some(self.id.clone()),
            amount: (!self.subject.is_about_service()).then_some(self.amount),
            ..Entry::new(&self.requester, self.via, action, &self.name)
        }
    }
}

impl Desk {
    /// Oldest first.
    pub async fn waiting_approvals(&self, actor: &Actor, paging: Paging) -> Result<Page<Approval>> {
        actor.require(Permission::Read)?;
        approvals()
            .then(sql!("WHERE decided_at IS NULL AND"))
            .then(actor.reaching("connection_id"))
            .page(sql!("ORDER BY ordinal"), paging, &self.db)
            .await
    }

    /// The latest first.
    pub async fn ended_approvals(&self, actor: &Actor, paging: Paging) -> Result<Page<Approval>> {
        actor.require(Permission::Read)?;
        let ended = approvals()
            .then(sql!("WHERE decided_at IS NOT NULL AND"))
            .then(actor.reaching("connection_id"));
        ended.page(sql!("ORDER BY decided_at DESC, ordinal DESC"), paging, &self.db).await
    }

    pub async fn approval(&self, actor: &Actor, id: &str) -> Result<Approval> {
        actor.require(Permission::Read)?;
        let found = Some(load(id, &self.db).await?).filter(|one| actor.reaches(one.connection_id));
        found.ok_or(Error::NotFound(Missing::Approval))
    }
}

pub(super) fn approvals() -> Sql {
    sql!(
        "SELECT *, (SELECT name FROM connections WHERE connections.id = connection_id) AS connection_name,
             COALESCE((SELECT state FROM allocations WHERE allocations.id = approvals.id),
                 (SELECT state FROM suspensions WHERE suspensions.id = approvals.id)) AS state,
             (SELECT COUNT(*) FROM allocations WHERE batch_id = approvals.id) AS all_rows,
             (SELECT COUNT(*) FROM allocations WHERE batch_id = approvals.id AND state = 'applied') AS applied_rows,
             (SELECT COUNT(*) FROM allocations WHERE batch_id = approvals.id AND ended_at IS NULL) AS open_rows
         FROM approvals"
    )
}

pub(super) async fn load<'a>(id: &str, target: impl Into<Target<'a>>) -> Result<Approval> {
    let found = approvals().then(sql!("WHERE id = ?", id)).optional(target).await?;
    found.ok_or(Error::NotFound(Missing::Approval))
}

impl FromRow for Approval {
    fn from_row(row: &Row) -> Result<Self> {
        let sequel = match (row.get("verdict")?, row.get("subject")?) {
            (Verdict::Approved, Subject::Batch) => {
                Some(Sequel::Batch(BatchState::once_released(row)?))
            }
            (Verdict::Approved, _) => row.get::<Option<State>>("state")?.map(Sequel::Single),
            _ => None,
        };
        Ok(Self {
            sequel,
            id: row.get("id")?,
            subject: row.get("subject")?,
            connection_id: row.get("connection_id")?,
            connection: row.get("connection_name")?,
            name: row.get("name")?,
            uin: row.get("uin")?,
            amount: row.get("amount")?,
            reason: row.get("reason")?,
            total_before: row.get("total_before")?,
            need: row.get("need")?,
            requester_id: row.get("requester_id")?,
            requester: row.get("requester")?,
            via: row.get("via")?,
            created_at: row.get("created_at")?,
            expires_at: row.get("expires_at")?,
            verdict: row.get("verdict")?,
            decided_at: row.get("decided_at")?,
            decider: row.get("decider")?,
            comment: row.get("comment")?,
        })
    }
}
