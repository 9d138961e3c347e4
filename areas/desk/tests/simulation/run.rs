//! One seed's story, from a fresh installation to the final reckoning.

use std::{collections::BTreeMap, time::Duration};

use credit::allocations::Allocation;

use crate::{
    act::Act,
    dice::Dice,
    journal::Journal,
    process::Process,
    sabotage::Sabotage,
    scene::Scene,
    tally::Tally,
    violation::{Checked, Failure, Violation},
};

pub const ALLOCATIONS_PER_RUN: usize = 100;
/// Many times what a run needs, unless the desk has stopped taking orders.
const MAX_STEPS: usize = 50 * ALLOCATIONS_PER_RUN;
/// Longer than any request is delayed, or any signature lasts.
const LONG_ENOUGH_TO_ARRIVE: Duration = Duration::from_mins(13);
/// Together they outlast the hour for which a request awaits approval.
const ROUNDS_TO_WIND_DOWN: usize = 8;

pub struct Run {
    pub processes: [Process; 2],
    pub scene: Scene,
    pub dice: Dice,
    pub journal: Journal,
    pub tally: Tally,
    pub sabotage: Option<Sabotage>,
    /// The allocations that the vendor has run, as the desk had them when that was first seen.
    pub executed: BTreeMap<String, Allocation>,
    seed: usize,
}

impl Run {
    pub async fn start(seed: usize, sabotage: Option<Sabotage>) -> Self {
        let scene = Scene::set(seed, sabotage).await;
        Self {
            processes: [
                Process::start(scene.settings()).await,
                Process::start(scene.settings()).await,
            ],
            scene,
            dice: Dice::new(seed, "start"),
            journal: Journal::default(),
            tally: Tally::default(),
            sabotage,
            executed: BTreeMap::new(),
            seed,
        }
    }

    pub async fn play(mut self) -> Result<Tally, Failure> {
        let outcome = async {
            self.take_steps().await?;
            self.wind_down().await?;
            let all = self.all_allocations().await;
            self.check_at_end(&all).await?;
            self.count_outcomes(&all).await;
            Ok(())
        };
        match outcome.await {
            Ok(()) => Ok(self.tally),
            Err(violation) => {
                Err(Failure { seed: self.seed, story: self.story(&violation).await, violation })
            }
        }
    }

    async fn take_steps(&mut self) -> Checked {
        self.scene.wire.vendor().await.is_reliable = false;
        for step in 0..MAX_STEPS {
            if self.journal.audited.len() >= ALLOCATIONS_PER_RUN {
                return Ok(());
            }
            self.dice = Dice::new(self.seed, step);
            let seconds = self.dice.weighted(&[(180, 8), (12, 150), (7, 800), (1, 3700)]);
            self.scene.pass(self.dice.seconds(seconds / 4..=seconds)).await;
            if let Some(act) = self.plan().await {
                self.perform_somehow(act).await?;
            }
            self.check_so_far().await?;
        }
        Err(Violation::TooFewAllocations)
    }

    /// With the faults gone, everything must end: by itself, or by an approver's word.
    async fn wind_down(&mut self) -> Checked {
        self.scene.wire.vendor().await.is_reliable = true;
        for uin in self.scene.customers.clone() {
            self.perform(0, Act::RemoveRule(self.scene.clerk.clone(), uin)).await?;
        }
        for _ in 0..ROUNDS_TO_WIND_DOWN {
            self.scene.pass(LONG_ENOUGH_TO_ARRIVE).await;
            self.perform(0, Act::WorkOnEverything).await?;
            for allocation in self.in_doubt().await {
                let settle = self.plan_settling(&allocation).await;
                self.perform(1, settle).await?;
            }
            self.check_so_far().await?;
        }
        self.journal.forget_audit_log();
        self.check_so_far().await
    }

    async fn story(&self, violation: &Violation) -> Vec<String> {
        let Some(id) = violation.allocation() else { return Vec::new() };
        let vendor = self.scene.wire.vendor().await;
        let requests = vendor.requests.iter().filter(|(sent, _)| sent == id);
        let faults: Vec<_> = requests.map(|(_, fault)| fault).collect();
        let audited = self.journal.audited.get(id).cloned().unwrap_or_default();
        vec![format!("its requests met: {faults:?}"), format!("the audit log says: {audited:?}")]
    }
}
