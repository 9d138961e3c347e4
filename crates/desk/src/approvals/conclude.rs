//! Ends a request, and with it the wait of whatever it was for.

use super::{
    Approval, Subject, Verdict,
    approval::{approvals, load},
};
use crate::{
    Desk, Result,
    access::{Actor, Via},
    alerts::News,
    audit::{Action, Entry},
    credit::{Ending, State, reload},
    db::{Sql, Tx, sql},
    once::Step,
};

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

impl Desk {
    /// One round of background work.
    pub async fn expire_approvals(&self) -> Result<()> {
        let overdue =
            approvals().then(sql!("WHERE decided_at IS NULL AND expires_at <= ?", self.now()));
        if !overdue.clone().exists(&self.db).await? {
            return Ok(());
        }
        let mut tx = self.db.write().await?;
        for approval in overdue.then(sql!("LIMIT ?", MAX_EXPIRED_PER_ROUND)).all(&mut tx).await? {
            self.conclude(&approval, Conclusion::Expired, &mut tx).await?;
        }
        tx.commit().await
    }

    /// For a restore, or for one connection that is archived. Returns how many there were.
    pub(crate) async fn close_waiting_approvals(
        &self,
        actor: &Actor,
        only_on: Option<i64>,
        tx: &mut Tx,
    ) -> Result<usize> {
        let waiting = approvals().then(sql!(
            "WHERE decided_at IS NULL AND connection_id = COALESCE(?, connection_id) ORDER BY ordinal",
            only_on
        ));
        let waiting: Vec<Approval> = waiting.all(&mut *tx).await?;
        for approval in &waiting {
            self.conclude(approval, Conclusion::Closed(actor), tx).await?;
        }
        Ok(waiting.len())
    }

    /// The caller has checked that it waits, and that the actor may withdraw it.
    pub(crate) async fn withdraw_approval(
        &self,
        actor: &Actor,
        id: &str,
        tx: &mut Tx,
    ) -> Result<()> {
        self.conclude(&load(id, &mut *tx).await?, Conclusion::Withdrawn(actor), tx).await
    }

    /// The caller has checked, in this transaction, that it waits.
    pub(super) async fn conclude(
        &self,
        approval: &Approval,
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
            self.now(),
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
        self.audit(tx, entry).await?;
        self.clear(approval.connection_id, &News::from(approval).cause(), tx).await?;

        match approval.subject {
            Subject::Rule if verdict == Verdict::Approved => {
                self.start_rule(&approval.id, tx).await
            }
            Subject::Rule => self.end_rule(&approval.id, tx).await,
            Subject::Batch => {
                self.pass_on(verdict, "allocations", sql!("batch_id = ?", approval.id), tx).await
            }
            Subject::Suspension | Subject::Resumption => {
                self.pass_on(verdict, "suspensions", sql!("id = ?", approval.id), tx).await?;
                let release = sql!(
                    "UPDATE suspensions SET due_at = queued_at WHERE id = ? AND state = 'queued'",
                    approval.id
                );
                release.run(tx).await.map(drop)
            }
            Subject::Allocation | Subject::PoolAllocation => {
                self.pass_on(verdict, "allocations", sql!("id = ?", approval.id), tx).await?;
                self.join_queue(&reload(&approval.id, &mut *tx).await?, tx).await
            }
        }
    }

    async fn pass_on(
        &self,
        verdict: Verdict,
        table: &'static str,
        which: Sql,
        tx: &mut Tx,
    ) -> Result<()> {
        let now = self.now();
        let (state, columns) = match verdict {
            Verdict::Approved => (State::Queued, sql!("queued_at = ?", now)),
            Verdict::Rejected => (State::Rejected, sql!("ended_at = ?", now)),
            _ => {
                let ending = (verdict == Verdict::Expired).then_some(Ending::Expired);
                (State::Cancelled, sql!("ended_at = ?, ending = ?", now, ending))
            }
        };
        let step = Step::new(table, State::AwaitingApproval, state).setting(columns);
        step.take_where(which, tx).await.map(drop)
    }
}
