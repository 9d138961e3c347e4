//! Compares what the desk says with what the vendor did.

use std::collections::{HashMap, HashSet};

use credit::allocations::{Allocation, HistoryItem, State};
use model::{Amount, Month, Paging};

use crate::{
    harness::CONNECTION,
    run::Run,
    scene::Scene,
    violation::{Checked, Violation, require},
};

impl Run {
    /// After every step, because a later approval or correction would hide these.
    pub async fn check_so_far(&mut self) -> Checked {
        self.journal.read_audit_log(&self.scene).await;
        let executions = self.scene.wire.vendor().await.executions();
        for (id, times) in executions {
            require(times.len() == 1, || Violation::RanMoreThanOnce(id.clone(), times.len()))?;
            if !self.executed.contains_key(&id) {
                let Scene { desk, operator, .. } = &self.scene;
                let allocation = desk.credit.allocation(operator, CONNECTION, &id).await.unwrap();
                let is_as_stored = times == [(allocation.uin, allocation.amount)];
                require(is_as_stored, || Violation::NotAsOrdered(id.clone()))?;
                self.check_consent(&allocation)?;
                self.executed.insert(id.clone(), allocation);
            }
            let Allocation { batch_id, rule_id, .. } = &self.executed[&id];
            let mut ids = [&id].into_iter().chain(batch_id).chain(rule_id);
            let is_stopped = ids.any(|id| self.journal.stopped.contains(id));
            require(!is_stopped, || Violation::RanThoughSaidNotTo(id.clone()))?;
        }
        Ok(())
    }

    /// Works out the need from the order, in case the desk overlooked it.
    fn check_consent(&self, allocation: &Allocation) -> Checked {
        let Allocation { id, batch_id, rule_id, reason, approval_id, .. } = allocation;
        let weight = match rule_id {
            Some(_) => self.scene.monthly_cap,
            None => self.journal.orders[reason].weight,
        };
        let is_needed = weight > self.scene.threshold || approval_id.is_some();
        let request = rule_id.as_ref().or(batch_id.as_ref()).unwrap_or(id);
        let is_given = self.journal.consents.contains(request);
        require(is_given || !is_needed, || Violation::RanWithoutApproval(id.clone()))
    }

    pub async fn check_at_end(&self, all: &[Allocation]) -> Checked {
        if let Some(open) = all.iter().find(|allocation| allocation.state.is_open()) {
            return Err(Violation::NeverEnded(open.id.clone(), open.state));
        }
        self.check_totals(all).await?;
        // Two mistakes could cancel out in a total.
        for Allocation { id, state, .. } in all {
            match (*state == State::Applied, self.executed.contains_key(id)) {
                (true, false) => return Err(Violation::AppliedButNeverRan(id.clone())),
                (false, true) => return Err(Violation::RanThoughSaidNotTo(id.clone())),
                _ => {}
            }
        }
        self.check_orders(all)?;
        self.check_caps()
    }

    async fn check_totals(&self, all: &[Allocation]) -> Checked {
        let vendor = self.scene.wire.vendor().await;
        for &uin in &self.scene.customers {
            let applied = all.iter().filter(|it| it.uin == uin && it.state == State::Applied);
            let parts = applied.map(|it| it.amount).chain([vendor.total_without_desk(uin)]);
            let expected = Amount::checked_sum(parts).unwrap();
            let found = vendor.sandbox.customer(uin).unwrap().credit.total;
            require(found == expected, || Violation::TotalDiffers { uin, expected, found })?;
        }
        Ok(())
    }

    /// However often it was submitted, an order is one allocation at most.
    fn check_orders(&self, all: &[Allocation]) -> Checked {
        let mut seen = HashSet::new();
        for Allocation { id, uin, amount, reason, .. } in
            all.iter().filter(|it| it.rule_id.is_none())
        {
            let order = &self.journal.orders[reason];
            let is_as_ordered = (order.uin, order.amount) == (*uin, *amount);
            require(is_as_ordered, || Violation::NotAsOrdered(id.clone()))?;
            require(seen.insert(reason), || Violation::RepeatsAnOrder(id.clone()))?;
        }
        Ok(())
    }

    fn check_caps(&self) -> Checked {
        let mut added = HashMap::<_, Amount>::new();
        for top_up in self.executed.values().filter(|it| it.rule_id.is_some()) {
            let sum = added.entry((top_up.uin, Month::containing(top_up.created_at))).or_default();
            *sum = sum.checked_add(top_up.amount).unwrap();
            require(*sum <= self.scene.monthly_cap, || Violation::OverCap(top_up.id.clone()))?;
        }
        Ok(())
    }

    pub async fn all_allocations(&self) -> Vec<Allocation> {
        let Scene { desk, operator, customers, .. } = &self.scene;
        let mut all = Vec::new();
        for &uin in customers {
            let paging = Paging::new(1, Paging::MAX_SIZE);
            let page = desk
                .credit
                .credit_history(operator, CONNECTION, model::Tier::Customer, uin, paging)
                .await
                .unwrap();
            assert!(page.total <= paging.limit(), "the history of {uin} needs a second page");
            all.extend(page.items.into_iter().filter_map(|item| match item {
                HistoryItem::Ours(allocation) => Some(*allocation),
                HistoryItem::Console(_) => None,
            }));
        }
        all
    }
}
