use model::{Permission, Problem};

use super::{Approval, Verdict, approval::load, conclude::Conclusion};
use crate::{
    Desk, Error, Result,
    access::Actor,
    credit::{MAX_REASON_CHARS, reload},
    input,
};

impl Desk {
    /// Approving what is already approved changes nothing, so two clicks cause one allocation.
    pub async fn approve(&self, actor: &Actor, id: &str, comment: &str) -> Result<Approval> {
        self.approve_as_of(actor, id, comment, None).await
    }

    /// As [`Self::approve`], unless the review with this `mark` is out of date.
    pub async fn approve_reviewed(
        &self,
        actor: &Actor,
        id: &str,
        comment: &str,
        mark: &str,
    ) -> Result<Approval> {
        self.approve_as_of(actor, id, comment, Some(mark)).await
    }

    async fn approve_as_of(
        &self,
        actor: &Actor,
        id: &str,
        comment: &str,
        mark: Option<&str>,
    ) -> Result<Approval> {
        let (approval, comment) = self.prepare_decision(actor, id, comment).await?;
        if let Some(row) = approval.account_row().filter(|_| approval.verdict == Verdict::Waiting) {
            self.reread_credit(row).await?;
        }
        let review = self.review_approval(actor, id).await?;
        let is_outdated = mark.is_some_and(|mark| mark != review.mark());
        let objection = review.objection.or(is_outdated.then_some(Problem::ApprovalOutdated));
        let approval = self.decide(id, Conclusion::Approved(actor, comment), objection).await?;
        if approval.subject.is_allocation() {
            self.send_and_watch(reload(id, &self.db).await?).await;
        } else if approval.subject.is_about_service() {
            self.send_suspension_and_wait(id).await?;
        }
        Ok(approval)
    }

    pub async fn reject(&self, actor: &Actor, id: &str, comment: &str) -> Result<Approval> {
        let (_, comment) = self.prepare_decision(actor, id, comment).await?;
        self.decide(id, Conclusion::Rejected(actor, comment), None).await
    }

    pub async fn withdraw(&self, actor: &Actor, id: &str) -> Result<Approval> {
        let approval = self.approval(actor, id).await?;
        actor.require(actor.permission_to_withdraw(approval.requester_id))?;
        self.decide(id, Conclusion::Withdrawn(actor), None).await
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
            Some(_) => Err(Error::Refused(Problem::PartOfBatch)),
            None => Err(Error::Refused(Problem::NothingToApprove)),
        }
    }

    async fn prepare_decision(
        &self,
        actor: &Actor,
        id: &str,
        comment: &str,
    ) -> Result<(Approval, String)> {
        let approval = self.approval(actor, id).await?;
        approval.check_may_decide(actor)?;
        let comment = input::line(comment, MAX_REASON_CHARS)
            .map_err(|problem| Error::invalid("comment", problem))?;
        Ok((approval, comment))
    }

    /// An `objection` counts only if the request still waits: by now a colleague's approval may be
    /// what changed the balance.
    async fn decide(
        &self,
        id: &str,
        conclusion: Conclusion<'_>,
        objection: Option<Problem>,
    ) -> Result<Approval> {
        let wanted = conclusion.verdict();
        let mut tx = self.db.write().await?;
        let approval = load(id, &mut tx).await?;
        match (approval.verdict, objection) {
            (Verdict::Waiting, _) if approval.expires_at <= self.now() => {
                self.conclude(&approval, Conclusion::Expired, &mut tx).await?;
            }
            (Verdict::Waiting, Some(problem)) => return Err(Error::Refused(problem)),
            (Verdict::Waiting, None) => self.conclude(&approval, conclusion, &mut tx).await?,
            _ => {}
        }
        let approval = load(id, &mut tx).await?;
        tx.commit().await?;
        (approval.verdict == wanted)
            .then_some(approval)
            .ok_or(Error::Refused(Problem::RequestEnded))
    }
}
