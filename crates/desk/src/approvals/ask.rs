//! Whether something needs approval, and asking for it.

use std::time::Duration;

use model::{Amount, Uin};

use super::{Policy, Subject, Verdict, approval::load};
use crate::{
    Desk, Result,
    access::Actor,
    alerts::News,
    audit::Action,
    credit::{Account, COUNTED},
    db::{Setting, Target, Tx, sql, stored_as_text},
};

const LIMIT_WINDOW: Duration = Duration::from_hours(24);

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

/// All that the policy looks at.
pub(crate) struct Ask {
    pub(crate) amount: Amount,
    pub(crate) leaves_nothing: bool,
}

pub(crate) struct Request<'a> {
    pub(crate) id: &'a str,
    pub(crate) subject: Subject,
    pub(crate) connection_id: i64,
    pub(crate) name: &'a str,
    pub(crate) uin: Option<Uin>,
    pub(crate) amount: Amount,
    pub(crate) reason: &'a str,
    pub(crate) total_before: Option<Amount>,
}

impl<'a> Request<'a> {
    pub(crate) fn about(
        account: &'a Account,
        subject: Subject,
        id: &'a str,
        amount: Amount,
        reason: &'a str,
    ) -> Self {
        Self {
            id,
            subject,
            connection_id: account.connection_id,
            name: &account.name,
            uin: Some(account.uin),
            amount,
            reason,
            total_before: account.credit.map(|credit| credit.total),
        }
    }
}

impl Desk {
    /// Binding only inside the transaction that stores the request.
    pub(crate) async fn need_of(
        &self,
        actor: &Actor,
        ask: Ask,
        target: &mut Target<'_>,
    ) -> Result<Option<Need>> {
        let (policy, size) = (Policy::load(&mut *target).await?, ask.amount.abs());
        if policy.threshold.is_some_and(|threshold| size > threshold) {
            return Ok(Some(Need::Threshold));
        }
        if let Some(limit) = policy.daily_limit
            && size > limit.checked_sub(self.moved_unapproved(actor, target).await?)?
        {
            return Ok(Some(Need::DailyLimit));
        }
        Ok((policy.covers_emptying && ask.leaves_nothing).then_some(Need::Emptying))
    }

    /// On every connection. A rule counts with its monthly cap when it is set, and not again as it runs.
    async fn moved_unapproved(&self, actor: &Actor, target: &mut Target<'_>) -> Result<Amount> {
        let since = self.now() - LIMIT_WINDOW;
        sql!("SELECT CAST(COALESCE(SUM(size), 0) AS BIGINT) FROM (SELECT monthly_cap AS size FROM top_up_rules WHERE")
        .then(actor.behind("author_id"))
        .then(sql!("AND created_at > ? AND needs_approval = 0 UNION ALL SELECT ABS(amount) FROM allocations WHERE", since))
        .then(actor.behind("requester_id"))
        .then(sql!("AND created_at > ? AND approval_id IS NULL AND rule_id IS NULL AND", since))
        .then(sql!(COUNTED))
        .then(sql!(") AS moved"))
        .one(target)
        .await
    }

    pub(crate) async fn ask_for_approval(
        &self,
        actor: &Actor,
        request: Request<'_>,
        need: Need,
        tx: &mut Tx,
    ) -> Result<()> {
        let now = self.now();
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
            actor.user_id,
            actor.name,
            actor.via,
            now,
            now + lifetime,
            Verdict::Waiting,
        )
        .run(&mut *tx)
        .await?;
        let approval = load(request.id, &mut *tx).await?;
        self.audit(tx, approval.entry(Action::ApprovalRequested).made_by(actor)).await?;
        self.raise(approval.connection_id, News::from(&approval), tx).await
    }
}
