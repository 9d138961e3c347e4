//! Chooses what happens next.

use credit::{
    allocations::{Allocation, CreditChange, Direction, Settlement},
    batches::Upload,
    top_ups::TypedRule,
};
use model::{Amount, Paging, Uin};
use platform::UploadSource;

use crate::{
    act::Act,
    harness::{CONNECTION, usd},
    journal::Order,
    run::Run,
    sabotage::Sabotage,
    tally::Event,
};

/// Few, so that their top-ups reach the cap.
const CUSTOMERS_WITH_RULES: usize = 2;

impl Run {
    /// `None` if there is nothing for a desk to do in this step.
    pub async fn plan(&mut self) -> Option<Act> {
        let (uin, clerk) = (self.dice.pick(&self.scene.customers), self.scene.clerk.clone());
        let ruled = self.dice.pick(&self.scene.customers[..CUSTOMERS_WITH_RULES]);
        match self.dice.roll(1..=100) {
            1..=51 => {
                let amount = self.plan_amount();
                Some(self.plan_allocation(uin, amount))
            }
            52..=53 => {
                self.use_up_credit(uin).await;
                Some(self.plan_allocation(uin, usd("-300")))
            }
            54..=62 => Some(Act::WorkOnEverything),
            63..=69 => self.plan_decision().await,
            70..=76 => self.plan_batch().await,
            77..=79 => self.plan_cancelling().await,
            80..=85 => {
                let oldest = self.in_doubt().await.into_iter().next()?;
                Some(self.plan_settling(&oldest).await)
            }
            86..=90 => {
                self.change_in_console().await;
                None
            }
            91..=95 => {
                self.use_up_credit(ruled).await;
                Some(Act::WorkOnTopUps(clerk))
            }
            96..=98 => {
                let rule = TypedRule {
                    below: "300".to_owned(),
                    target: self.dice.amount(400..=700).to_string(),
                    monthly_cap: self.scene.monthly_cap.to_string(),
                    reason: "Top-up".to_owned(),
                };
                Some(Act::SetRule(clerk, ruled, rule))
            }
            99 => Some(Act::RemoveRule(clerk, ruled)),
            _ => Some(Act::SyncHistories(clerk)),
        }
    }

    /// Often the same few amounts, so that history entries look alike.
    fn plan_amount(&mut self) -> Amount {
        let size = match self.dice.roll(1..=100) {
            1..=55 => usd(self.dice.pick(&["50", "100", "100", "150"])),
            56..=85 => self.dice.amount(1..=400),
            86..=89 => self.scene.threshold,
            90..=93 => self.scene.threshold.checked_add(Amount::CENT).unwrap(),
            _ => self.dice.amount(1001..=3000),
        };
        if self.dice.percent(35) { size.negated() } else { size }
    }

    fn plan_allocation(&mut self, uin: Uin, amount: Amount) -> Act {
        let change = CreditChange {
            tier: model::Tier::Customer,
            uin: uin.to_string(),
            direction: Direction::BySign,
            amount: amount.to_string(),
            reason: self.journal.order(Order { uin, amount, weight: amount.abs() }),
        };
        let by = if self.dice.percent(80) { &self.scene.clerk } else { &self.scene.approvers[0] };
        let act = if self.dice.percent(70) { Act::AllocateByScript } else { Act::AllocateByForm };
        act(by.clone(), change)
    }

    async fn plan_batch(&mut self) -> Option<Act> {
        let mut rows = Vec::new();
        for uin in self.scene.customers.clone() {
            if self.dice.percent(40) {
                rows.push((uin, self.plan_amount()));
            }
        }
        let weight = Amount::checked_sum(rows.iter().map(|(_, amount)| amount.abs())).unwrap();
        let mut cells = "UIN\tAmount\tReason\n".to_owned();
        for (uin, amount) in rows {
            let reason = self.journal.order(Order { uin, amount, weight });
            cells += &format!("{uin}\t{amount}\t{reason}\n");
        }
        let (desk, by) = (&self.scene.desk, self.scene.clerk.clone());
        let upload = Upload { source: UploadSource::Pasted(cells), reason: String::new() };
        let id = match desk.credit.upload_batch(&by, CONNECTION, upload).await {
            Err(platform::Error::Vendor(_)) => return None,
            uploaded => uploaded.unwrap(),
        };
        let mark =
            desk.credit.batch_draft(&by, CONNECTION, &id).await.unwrap().unwrap().preview.mark();
        Some(Act::ConfirmBatch { by, id, mark })
    }

    /// Approvers also try their own requests, and ones that are overdue. Neither is consent.
    async fn plan_decision(&mut self) -> Option<Act> {
        let by = self.dice.pick(&self.scene.approvers);
        let waiting =
            self.scene.desk.credit.approvals().waiting(&by, Paging::default()).await.unwrap();
        let approval = self.dice.any(&waiting.items)?;
        if self.dice.percent(25) {
            return Some(Act::Reject(by, approval.id.clone()));
        }
        if approval.requester != by.name() && self.scene.clock.now() < approval.expires_at {
            self.journal.consents.insert(approval.id.clone());
        }
        Some(Act::Approve(by, approval.id.clone()))
    }

    /// Also tries those that have been sent, which the desk must refuse to cancel.
    async fn plan_cancelling(&mut self) -> Option<Act> {
        let by = self.scene.approvers[1].clone();
        let open = self.scene.desk.credit.open_allocations(&by, CONNECTION).await.unwrap();
        let allocation = self.dice.any(&open)?;
        Some(match allocation.batch_id.clone() {
            Some(batch_id) => Act::StopBatch(by, batch_id),
            None => Act::Cancel(by, allocation.id.clone()),
        })
    }

    /// The approver knows what has run so far, but not what the network still holds.
    pub async fn plan_settling(&self, allocation: &Allocation) -> Act {
        let has_run = self.scene.wire.vendor().await.executions().contains_key(&allocation.id);
        let settlement = Settlement {
            is_applied: match self.sabotage {
                Some(Sabotage::ApproverAlwaysSays { is_applied }) => is_applied,
                _ => has_run,
            },
            reason: "Asked the vendor".to_owned(),
            evidence_mark: allocation.evidence_mark(),
        };
        Act::Settle(self.scene.approvers[1].clone(), allocation.id.clone(), settlement)
    }

    /// Spending lowers only what is available, never the total.
    async fn use_up_credit(&mut self, uin: Uin) {
        let left = self.dice.amount(0..=250);
        let sandbox = &self.scene.wire.vendor().await.sandbox;
        sandbox.edit_customer(uin, |it| it.credit.available = it.credit.available.min(left));
    }

    /// Mostly one that mimics or undoes an allocation in doubt, to mislead the look-up.
    async fn change_in_console(&mut self) {
        let in_doubt = self.in_doubt().await;
        let (uin, amount, event) = match (self.dice.any(&in_doubt), self.dice.roll(1..=3)) {
            (Some(it), 1) => (it.uin, it.amount, Event::ConsoleSameAsInDoubt),
            (Some(it), 2) => (it.uin, it.amount.negated(), Event::ConsoleOppositeOfInDoubt),
            _ => (self.dice.pick(&self.scene.customers), self.plan_amount(), Event::ConsoleOther),
        };
        self.scene.wire.vendor().await.change_in_console(uin, amount);
        self.tally.count(event);
    }

    pub async fn in_doubt(&self) -> Vec<Allocation> {
        let page =
            self.scene.desk.credit.allocations_in_doubt(&self.scene.operator, Paging::default());
        page.await.unwrap().items.into_iter().map(|found| found.allocation).collect()
    }
}
