//! Ends a request, and with it the wait of whatever it was for.

use access::{Via, prelude::*};

use super::{
    Approvable, Approval, ApprovalNews, Approvals, Verdict,
    approval::{approvals, load},
};
use crate::{alerts::Newsworthy, once::Step};

const MAX_EXPIRED_PER_ROUND: i64 = 100;

pub(super) enum Conclusion<'a> {
    Approved(&'a Actor, String),
    Rejected(&'a Actor, String),
    Withdrawn(&'a Actor),
    Expired,
    Closed(&'a Actor),
}

impl Conclusion<'_> {
    pub(super) fn verdict(&self) -> Verdict {
        match self {
            Self::Approved(..) => Verdict::Approved,
            Self::Rejected(..) => Verdict::Rejected,
            Self::Withdrawn(_) => Verdict::Withdrawn,
            Self::Expired => Verdict::Expired,
            Self::Closed(_) => Verdict::Closed,
        }
    }
}

impl<A: Approvable> Approvals<'_, A> {
    /// One round of background work.
    pub async fn expire(self) -> Result<()> {
        let overdue = approvals::<A::Subject>()
            .then(sql!("WHERE decided_at IS NULL AND expires_at <= ?", self.workflow.now()));
        if !overdue.clone().exists(&self.workflow.db).await? {
            return Ok(());
        }
        let mut tx = self.workflow.db.write().await?;
        for approval in overdue.then(sql!("LIMIT ?", MAX_EXPIRED_PER_ROUND)).all(&mut tx).await? {
            self.conclude(&approval, Conclusion::Expired, &mut tx).await?;
        }
        tx.commit().await
    }

    /// For a restore, or for one connection that is archived. Returns how many there were.
    pub async fn close_waiting(
        self,
        actor: &Actor,
        only_on: Option<i64>,
        tx: &mut Tx,
    ) -> Result<usize> {
        let waiting = approvals::<A::Subject>().then(sql!(
            "WHERE decided_at IS NULL AND connection_id = COALESCE(?, connection_id) ORDER BY ordinal",
            only_on
        ));
        let waiting: Vec<Approval<A::Subject>> = waiting.all(&mut *tx).await?;
        for approval in &waiting {
            self.conclude(approval, Conclusion::Closed(actor), tx).await?;
        }
        Ok(waiting.len())
    }

    /// The caller has checked that it waits, and that the actor may withdraw it.
    pub async fn withdraw_in(self, actor: &Actor, id: &str, tx: &mut Tx) -> Result<()> {
        self.conclude(&load(id, &mut *tx).await?, Conclusion::Withdrawn(actor), tx).await
    }

    pub(super) async fn conclude(
        self,
        approval: &Approval<A::Subject>,
        conclusion: Conclusion<'_>,
        tx: &mut Tx,
    ) -> Result<()> {
        let verdict = conclusion.verdict();
        let (action, by, comment) = match conclusion {
            Conclusion::Approved(by, comment) => (Action::ApprovalGiven, Some(by), comment),
            Conclusion::Rejected(by, comment) => (Action::ApprovalRefused, Some(by), comment),
            Conclusion::Withdrawn(by) => (Action::ApprovalWithdrawn, Some(by), String::new()),
            Conclusion::Expired => (Action::ApprovalExpired, None, String::new()),
            Conclusion::Closed(by) => (Action::ApprovalClosed, Some(by), String::new()),
        };
        let columns = sql!(
            "decided_at = ?, decider = ?, comment = ?",
            self.workflow.now(),
            by.map(Actor::name),
            comment
        );
        Step::new("approvals", Verdict::Waiting, verdict)
            .setting(columns)
            .take(&approval.id, tx)
            .await?;
        let note = Some(comment).filter(|comment| !comment.is_empty());
        let entry = Entry { note, via: Via::Automatic, ..approval.entry(action) };
        let entry = by.into_iter().fold(entry, Entry::made_by);
        self.workflow.access.audit(tx, entry).await?;
        self.workflow
            .clear(approval.connection_id, &ApprovalNews::from(approval).cause(), tx)
            .await?;

        self.subjects.conclude(approval, verdict, tx).await
    }
}
