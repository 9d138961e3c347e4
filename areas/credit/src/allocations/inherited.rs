//! An allocation from before this process started. Nothing shows whether the database is an earlier
//! copy that was put back, in which case the allocation may have run since.

use access::prelude::*;
use cloud::tencent::partner::Partner;
use model::{Cause, Tier};
use platform::as_answer;

use super::{Allocation, State, allocation::reload, returns_references, transition::Outcome};
use crate::CreditDesk;

impl CreditDesk {
    /// Whether it has to be looked for before it is sent.
    pub(super) fn is_inherited(&self, allocation: &Allocation) -> bool {
        allocation.sent_at.unwrap_or(allocation.created_at) < self.started_at
    }

    /// Makes it `applied` if the vendor's history names it, and `unknown` if it may have run unnamed.
    pub(super) async fn look_for(&self, partner: &Partner, queued: &Allocation) -> Result<()> {
        let history = match queued.tier {
            Tier::SubReseller => None,
            Tier::Customer => {
                match as_answer(self.read_history(partner, queued.customer_row()).await)? {
                    Err(failure) if failure.cause == Cause::NotPermitted => None,
                    history => Some(history?),
                }
            }
        };
        let has_lost_any = returns_references(queued.connection_id, &self.db).await? == Some(false);
        let total_now = self.customers.require_credit(partner, queued.account_row()).await?.total;
        let asked = sql!("SELECT total_when_asked FROM allocations WHERE id = ?", queued.id);
        let total_then: Option<Amount> = asked.one(&self.db).await?;
        let own = sql!("SELECT amount FROM allocations")
            .then(queued.customer_row().only())
            .then(sql!("AND state = 'applied' AND ended_at > ?", queued.created_at));
        let total_now = total_now.checked_sub(Amount::checked_sum(own.all(&self.db).await?)?)?;
        // By what this database knows nothing of.
        let moved = total_then.map(|then| total_now.checked_sub(then)).transpose()?;
        let since_asked =
            Allocation { sent_at: None, restored_at: Some(self.now()), ..queued.clone() };
        let has_lookalike = history.iter().flatten().any(|found| {
            found.allocation_id.is_none()
                && found.entry.amount == queued.amount
                && since_asked.could_have_run_at(found.entry.at)
        });
        let may_have_run = match history {
            // Nothing in it is named, so either sign is enough.
            _ if has_lost_any => moved != Some(Amount::ZERO) || has_lookalike,
            Some(history) if !history.is_empty() => moved != Some(Amount::ZERO) && has_lookalike,
            // An empty one beside a total that has moved has come short.
            Some(_) => moved.is_some_and(|moved| moved != Amount::ZERO),
            None => moved != Some(Amount::ZERO),
        };
        if !may_have_run {
            return Ok(());
        }
        let mut tx = self.db.write().await?;
        let allocation = reload(&queued.id, &mut tx).await?;
        if allocation.state == State::Queued {
            self.doubt_inherited(&allocation, &mut tx).await?;
        }
        tx.commit().await
    }

    pub(super) async fn doubt_inherited(&self, allocation: &Allocation, tx: &mut Tx) -> Result<()> {
        let note_as_sent = sql!(
            "UPDATE allocations SET attempts = attempts + 1, sent_at = created_at, restored_at = ?,
                 first_sent_at = COALESCE(first_sent_at, created_at),
                 total_before = total_when_asked, total_before_at = created_at WHERE id = ?",
            self.now(),
            allocation.id
        );
        note_as_sent.run(&mut *tx).await?;
        self.transition(allocation, Outcome::InDoubt(None), tx).await
    }
}
