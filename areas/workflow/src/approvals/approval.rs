use access::{Via, prelude::*};
use model::{Page, Paging};
use platform::db::stored_as_text;

use super::{Approvable, Approvals, Matter, Need};
use crate::WorkflowProblem;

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

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Approval<S: Matter> {
    /// That of what waits.
    pub id: String,
    pub subject: S,
    pub connection_id: i64,
    #[row(from = "connection_name")]
    pub connection: String,
    /// Of whoever or whatever it concerns.
    pub name: String,
    pub uin: Option<Uin>,
    /// What the policy was set against, or zero.
    pub amount: Amount,
    pub reason: String,
    /// The customer's total credit when it was asked for.
    pub total_before: Option<Amount>,
    pub need: Need,
    pub requester_id: Option<i64>,
    pub requester: String,
    pub via: Via,
    pub created_at: Timestamp,
    pub expires_at: Timestamp,
    pub verdict: Verdict,
    pub decided_at: Option<Timestamp>,
    pub decider: Option<String>,
    pub comment: String,
    /// What became of it after it was approved.
    #[row(with = "sequel_in::<S>")]
    pub sequel: Option<S::Sequel>,
}

impl<S: Matter> Approval<S> {
    /// A token acts as its user, so it is no second person.
    pub fn check_may_decide(&self, actor: &Actor) -> Result<()> {
        actor.require(Permission::Approve)?;
        if self.is_from(actor) { Err(Error::refused(WorkflowProblem::OwnRequest)) } else { Ok(()) }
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
            amount: self.subject.has_amount().then_some(self.amount),
            ..Entry::new(&self.requester, self.via, action, &self.name)
        }
    }
}

impl<A: Approvable> Approvals<'_, A> {
    /// Oldest first.
    pub async fn waiting(
        self,
        actor: &Actor,
        paging: Paging,
    ) -> Result<Page<Approval<A::Subject>>> {
        actor.require(Permission::Read)?;
        approvals::<A::Subject>()
            .then(sql!("WHERE decided_at IS NULL AND"))
            .then(actor.reaching("connection_id"))
            .page(sql!("ORDER BY ordinal"), paging, &self.workflow.db)
            .await
    }

    /// The latest first.
    pub async fn ended(self, actor: &Actor, paging: Paging) -> Result<Page<Approval<A::Subject>>> {
        actor.require(Permission::Read)?;
        let ended = approvals::<A::Subject>()
            .then(sql!("WHERE decided_at IS NOT NULL AND"))
            .then(actor.reaching("connection_id"));
        ended.page(sql!("ORDER BY decided_at DESC, ordinal DESC"), paging, &self.workflow.db).await
    }

    pub async fn find(self, actor: &Actor, id: &str) -> Result<Approval<A::Subject>> {
        actor.require(Permission::Read)?;
        let found = Some(load::<A::Subject>(id, &self.workflow.db).await?)
            .filter(|one| actor.reaches(one.connection_id));
        found.ok_or(Error::not_found(WorkflowProblem::NoSuchApproval))
    }
}

pub(super) fn approvals<S: Matter>() -> Sql {
    sql!("SELECT *, (SELECT name FROM connections WHERE connections.id = connection_id) AS connection_name,")
        .then(sql!(S::SEQUEL_COLUMNS))
        .then(sql!("FROM approvals"))
}

pub(super) async fn load<'a, S: Matter>(
    id: &str,
    target: impl Into<Target<'a>>,
) -> Result<Approval<S>> {
    let found = approvals::<S>().then(sql!("WHERE id = ?", id)).optional(target).await?;
    found.ok_or(Error::not_found(WorkflowProblem::NoSuchApproval))
}

fn sequel_in<S: Matter>(row: &Row) -> Result<Option<S::Sequel>> {
    match row.get("verdict")? {
        Verdict::Approved => row.get::<S>("subject")?.sequel_in(row),
        _ => Ok(None),
    }
}
