use access::prelude::*;

use super::{Approvable, Approval, Approvals, Verdict, approval::load, conclude::Conclusion};
use crate::WorkflowProblem;

const MAX_COMMENT_CHARS: usize = 200;

impl<A: Approvable> Approvals<'_, A> {
    /// Approving what is already approved changes nothing, so two clicks count as one.
    pub async fn approve(
        self,
        actor: &Actor,
        id: &str,
        comment: &str,
    ) -> Result<Approval<A::Subject>> {
        self.approve_as_of(actor, id, comment, None).await
    }

    /// As [`Self::approve`], unless the review with this `mark` is out of date.
    pub async fn approve_reviewed(
        self,
        actor: &Actor,
        id: &str,
        comment: &str,
        mark: &str,
    ) -> Result<Approval<A::Subject>> {
        self.approve_as_of(actor, id, comment, Some(mark)).await
    }

    async fn approve_as_of(
        self,
        actor: &Actor,
        id: &str,
        comment: &str,
        mark: Option<&str>,
    ) -> Result<Approval<A::Subject>> {
        let (approval, comment) = self.prepare_decision(actor, id, comment).await?;
        let objection = self.subjects.objection(actor, &approval, mark).await?;
        let approval = self.decide(id, Conclusion::Approved(actor, comment), objection).await?;
        self.subjects.carry_out(&approval).await?;
        Ok(approval)
    }

    pub async fn reject(
        self,
        actor: &Actor,
        id: &str,
        comment: &str,
    ) -> Result<Approval<A::Subject>> {
        let (_, comment) = self.prepare_decision(actor, id, comment).await?;
        self.decide(id, Conclusion::Rejected(actor, comment), None).await
    }

    pub async fn withdraw(self, actor: &Actor, id: &str) -> Result<Approval<A::Subject>> {
        let approval = self.find(actor, id).await?;
        actor.require(actor.permission_to_withdraw(approval.requester_id))?;
        self.decide(id, Conclusion::Withdrawn(actor), None).await
    }

    async fn prepare_decision(
        self,
        actor: &Actor,
        id: &str,
        comment: &str,
    ) -> Result<(Approval<A::Subject>, String)> {
        let approval = self.find(actor, id).await?;
        approval.check_may_decide(actor)?;
        let comment = input::line(comment, MAX_COMMENT_CHARS)
            .map_err(|problem| Error::invalid("comment", problem))?;
        Ok((approval, comment))
    }

    /// An `objection` counts only if the request still waits: by now a colleague's approval may be
    /// what changed the balance.
    async fn decide(
        self,
        id: &str,
        conclusion: Conclusion<'_>,
        objection: Option<Problem>,
    ) -> Result<Approval<A::Subject>> {
        let wanted = conclusion.verdict();
        let mut tx = self.workflow.db.write().await?;
        let approval: Approval<A::Subject> = load(id, &mut tx).await?;
        match (approval.verdict, objection) {
            (Verdict::Waiting, _) if approval.expires_at <= self.workflow.now() => {
                self.conclude(&approval, Conclusion::Expired, &mut tx).await?;
            }
            (Verdict::Waiting, Some(problem)) => return Err(Error::Refused(problem)),
            (Verdict::Waiting, None) => self.conclude(&approval, conclusion, &mut tx).await?,
            _ => {}
        }
        let approval: Approval<A::Subject> = load(id, &mut tx).await?;
        tx.commit().await?;
        (approval.verdict == wanted)
            .then_some(approval)
            .ok_or(Error::refused(WorkflowProblem::RequestEnded))
    }
}
