//! The mirror only says where to look. What moves credit is a balance read for the purpose.

use std::time::Duration;

use access::{Via, prelude::*};
use cloud::Priority;
use customers::CustomerRow;
use model::{Credit, Tier};
use platform::db::Setting;

use super::{Hold, PauseSwitch, Rule};
use crate::{
    CreditDesk,
    allocations::{Allocation, Ending, NewAllocation, Requester, reload},
};

/// Gives the vendor's balances time to show the last top-up.
const TRY_EVERY: Duration = Duration::from_mins(1);

impl CreditDesk {
    /// The rules that would top up now, were it not for their hold.
    pub async fn held_top_ups(
        &self,
        connection_id: i64,
        target: &mut Target<'_>,
    ) -> Result<Vec<(Rule, Hold)>> {
        // A top-up on its way counts against the cap, but is not yet in the balance that it may put right.
        let under_way = sql!(
            "SELECT uin FROM allocations WHERE connection_id = ? AND due_at IS NOT NULL AND rule_id IS NOT NULL
                 AND state IN ('queued', 'sending')",
            connection_id
        );
        let under_way: Vec<Uin> = under_way.all(&mut *target).await?;
        let rules = self
            .rules_in_force()
            .then(sql!("AND connection_id = ? AND left_at IS NULL", connection_id));
        let rules = rules.all::<Rule>(target).await?.into_iter().filter(Rule::is_triggered);
        let held = rules.filter_map(|rule| rule.hold.map(|hold| (rule, hold)));
        Ok(held
            .filter(|(rule, hold)| *hold != Hold::CapReached || !under_way.contains(&rule.uin))
            .collect())
    }

    /// One round of background work.
    pub async fn work_on_top_ups(&self) -> Result<()> {
        let Some(_claim) = self.jobs.claim("top-ups".to_owned()) else { return Ok(()) };
        if PauseSwitch::load(&self.db).await?.0.is_some() {
            return Ok(());
        }
        let now = self.now();
        let low = sql!(
            "AND credit_available < below AND tried_at <= ?
                 AND connection_id IN (SELECT id FROM connections WHERE archived_at IS NULL AND twin_of IS NULL)
             ORDER BY tried_at",
            now - TRY_EVERY
        );
        let rules: Vec<Rule> = self.rules_in_force().then(low).all(&self.db).await?;
        for rule in rules.iter().filter(|rule| rule.hold.is_none()) {
            match self.try_rule(rule).await {
                Err(Error::Vendor(failure)) => {
                    tracing::warn!(rule = rule.id, %failure, "cannot read a balance to top up")
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    async fn try_rule(&self, rule: &Rule) -> Result<()> {
        let (customer, read_at) = (rule.customer_row(), self.now());
        let take_turn = sql!(
            "UPDATE top_up_rules SET tried_at = ? WHERE id = ? AND tried_at <= ?",
            read_at,
            rule.id,
            read_at - TRY_EVERY
        );
        if take_turn.run(&self.db).await? == 0 {
            return Ok(());
        }
        let partner = self.connections.partner(customer.connection_id, Priority::Person).await?;
        let credit = self.customers.require_credit(&partner, customer.into()).await?;
        let mut tx = self.db.write().await?;
        self.queue_top_up(customer, credit, read_at, &mut tx).await?;
        tx.commit().await?;
        self.send_queued(customer).await
    }

    async fn queue_top_up(
        &self,
        customer: CustomerRow,
        credit: Credit,
        read_at: Timestamp,
        tx: &mut Tx,
    ) -> Result<()> {
        // One that ended while the balance was being read may be missing from it.
        let is_busy = sql!("SELECT ordinal FROM allocations")
            .then(customer.only())
            .then(sql!("AND (ended_at IS NULL OR ended_at >= ?)", read_at))
            .exists(&mut *tx)
            .await?;
        let Some(rule) =
            self.running_rule(customer, &mut (&mut *tx).into()).await?.filter(|_| !is_busy)
        else {
            return Ok(());
        };
        let amount = rule.terms.top_up_for(credit, rule.added_this_month)?;
        let Some(amount) = amount.filter(|_| rule.hold.is_none()) else { return Ok(()) };

        let id = Allocation::new_id(Tier::Customer);
        let new = NewAllocation {
            rule_id: Some(rule.id),
            ..NewAllocation::new(id.clone(), customer.into(), amount, rule.reason)
        };
        let author = Requester { user_id: rule.author_id, name: rule.author, via: Via::Automatic };
        self.insert_allocations(&author, &[new], tx).await?;
        let allocation = reload(&id, &mut *tx).await?;
        self.access.audit(tx, allocation.entry(Action::CreditRequested)).await?;
        self.join_queue(&allocation, tx).await
    }

    /// A top-up that had to wait goes only if its rule would still ask for it.
    pub(crate) async fn objection_to_top_up(
        &self,
        top_up: &Allocation,
        credit: Credit,
        tx: &mut Tx,
    ) -> Result<Option<Ending>> {
        let stands = |rule: &Rule| {
            Some(&rule.id) == top_up.rule_id.as_ref()
                && !matches!(rule.hold, Some(Hold::CustomerStopped | Hold::Overdue))
        };
        let rule = self.running_rule(top_up.customer_row(), &mut tx.into()).await?;
        let Some(Rule { terms, .. }) = rule.filter(stands) else {
            return Ok(Some(Ending::RuleStopped));
        };
        let is_needed = credit.available < terms.below
            && credit.after(top_up.amount)?.available <= terms.target;
        Ok((!is_needed).then_some(Ending::NoLongerNeeded))
    }

    pub(crate) async fn running_rule(
        &self,
        customer: CustomerRow,
        target: &mut Target<'_>,
    ) -> Result<Option<Rule>> {
        let is_paused = PauseSwitch::load(&mut *target).await?.0.is_some();
        Ok(self.rule_in_force(customer, target).await?.filter(|_| !is_paused))
    }
}
