//! Asking for approval.

use std::time::Duration;

use access::prelude::*;
use platform::db::{Setting, stored_as_text};
use serde::{Deserialize, Serialize};

use super::{Approvable, Approval, Approvals, Matter, Policy, Verdict, approval::load};
use crate::alerts::{AlertTopic, Newsworthy};

/// The part of the policy that calls for a second person.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Need {
    Threshold,
    DailyLimit,
    Emptying,
    /// With any approval rule on, suspending and resuming need a second person.
    Service,
}
stored_as_text!(Need);

pub struct Request<'a, S> {
    pub id: &'a str,
    pub subject: S,
    pub connection_id: i64,
    pub name: &'a str,
    pub uin: Option<Uin>,
    pub amount: Amount,
    pub reason: &'a str,
    pub total_before: Option<Amount>,
}

impl<A: Approvable> Approvals<'_, A> {
    pub async fn ask(
        self,
        actor: &Actor,
        request: Request<'_, A::Subject>,
        need: Need,
        tx: &mut Tx,
    ) -> Result<()> {
        let now = self.workflow.now();
        let lifetime = Duration::from_hours(Policy::load(&mut *tx).await?.expiry_hours.into());
        sql!(
            "INSERT INTO approvals (id, subject, connection_id, name, uin, amount, reason, total_before, need,
                 requester_id, requester, via, created_at, expires_at, verdict)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            request.id,
            request.subject,
            request.connection_id,
            request.name,
            request.uin,
            request.amount,
            request.reason,
            request.total_before,
            need,
            actor.user_id(),
            actor.name(),
            actor.via(),
            now,
            now + lifetime,
            Verdict::Waiting,
        )
        .run(&mut *tx)
        .await?;
        let approval: Approval<A::Subject> = load(request.id, &mut *tx).await?;
        self.workflow
            .access
            .audit(tx, approval.entry(Action::ApprovalRequested).made_by(actor))
            .await?;
        self.workflow.raise(approval.connection_id, &ApprovalNews::from(&approval), tx).await
    }
}

/// Its JSON is stored and is sent to webhooks, so fields may be added but never renamed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case")]
pub enum ApprovalNews<S> {
    ApprovalWaiting { id: String, subject: S, name: String, amount: Amount, requester: String },
}

impl<S: Matter> Newsworthy for ApprovalNews<S> {
    fn topic(&self) -> AlertTopic {
        AlertTopic::Approvals
    }

    fn cause(&self) -> String {
        let Self::ApprovalWaiting { id, .. } = self;
        format!("approval {id}")
    }
}

impl<S: Matter> From<&Approval<S>> for ApprovalNews<S> {
    fn from(approval: &Approval<S>) -> Self {
        let Approval { id, subject, name, amount, requester, .. } = approval.clone();
        Self::ApprovalWaiting { id, subject, name, amount, requester }
    }
}
