use access::prelude::*;
use async_trait::async_trait;
use workflow::{
    approvals::{Approvable, Approvals, Verdict},
    once::Step,
};

use super::{Approval, Subject, review::account_row};
use crate::{
    CreditDesk, CreditProblem,
    allocations::{Ending, State, reload},
};

impl CreditDesk {
    pub fn approvals(&self) -> Approvals<'_, Self> {
        Approvals { workflow: &self.workflow, subjects: self }
    }

    /// The id of the request that is about this allocation alone.
    pub async fn approval_id_of(
        &self,
        actor: &Actor,
        connection: &str,
        allocation_id: &str,
    ) -> Result<String> {
        actor.require(Permission::Approve)?;
        let allocation = self.allocation(actor, connection, allocation_id).await?;
        match allocation.approval_id {
            Some(id) if id == allocation.id => Ok(id),
            Some(_) => Err(Error::refused(CreditProblem::PartOfBatch)),
            None => Err(Error::refused(CreditProblem::NothingToApprove)),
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

#[async_trait]
impl Approvable for CreditDesk {
    type Subject = Subject;

    async fn objection(
        &self,
        actor: &Actor,
        approval: &Approval,
        mark: Option<&str>,
    ) -> Result<Option<Problem>> {
        if let Some(row) = account_row(approval).filter(|_| approval.verdict == Verdict::Waiting) {
            self.customers.reread_credit(row).await?;
        }
        let review = self.review_approval(actor, &approval.id).await?;
        let is_outdated = mark.is_some_and(|mark| mark != review.mark());
        Ok(review.objection.or(is_outdated.then_some(CreditProblem::ApprovalOutdated.into())))
    }

    async fn conclude(&self, approval: &Approval, verdict: Verdict, tx: &mut Tx) -> Result<()> {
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

    async fn carry_out(&self, Approval { id, subject, .. }: &Approval) -> Result<()> {
        if subject.is_allocation() {
            self.send_and_watch(reload(id, &self.db).await?).await;
        } else if subject.is_about_service() {
            self.send_suspension_and_wait(id).await?;
        }
        Ok(())
    }
}
