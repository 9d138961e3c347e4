//! Whether the policy calls for a second person.

use std::time::Duration;

use access::prelude::*;
use platform::db::Setting;
use workflow::approvals::{Need, Policy};

use crate::{CreditDesk, allocations::COUNTED};

const LIMIT_WINDOW: Duration = Duration::from_hours(24);

/// All that the policy looks at.
pub(crate) struct Ask {
    pub(crate) amount: Amount,
    pub(crate) leaves_nothing: bool,
}

impl CreditDesk {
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
}
