//! Many runs side by side, with consecutive seeds.

use std::{
    env, fmt,
    sync::{Mutex, OnceLock},
    thread,
};

use crate::{
    run::{ALLOCATIONS_PER_RUN, Run},
    sabotage::Sabotage,
    tally::Tally,
    violation::{Failure, Violation},
};

const DEFAULT_ALLOCATIONS: usize = 1000;
/// More than a small machine has cores, because a run often waits for its database or for a poll.
const RUNS_AT_ONCE: usize = 4;

pub struct Campaign {
    pub first_seed: usize,
    /// The least to make.
    pub allocations: usize,
}

impl Campaign {
    /// A seed on its own replays that one run.
    pub fn from_environment() -> Self {
        let seed = number_in("DESK_SIMULATION_SEED");
        let usual = if seed.is_some() { ALLOCATIONS_PER_RUN } else { DEFAULT_ALLOCATIONS };
        let allocations = number_in("DESK_SIMULATION_ALLOCATIONS").unwrap_or(usual);
        Self { first_seed: seed.unwrap_or(1), allocations }
    }

    /// Starts no more runs after the first failure.
    pub fn run(&self, sabotage: Option<Sabotage>) -> Result<Tally, Failure> {
        let seeds = Mutex::new(self.first_seed..self.first_seed + self.runs());
        let (total, failure) = (Mutex::new(Tally::default()), OnceLock::new());
        let next_seed = || seeds.lock().unwrap().next().filter(|_| failure.get().is_none());
        thread::scope(|scope| {
            for _ in 0..RUNS_AT_ONCE {
                scope.spawn(|| {
                    while let Some(seed) = next_seed() {
                        match run_in_own_thread(seed, sabotage) {
                            Ok(tally) => total.lock().unwrap().add(tally),
                            Err(found) => drop(failure.set(found)),
                        }
                    }
                });
            }
        });
        failure.into_inner().map_or(Ok(total.into_inner().unwrap()), Err)
    }

    fn runs(&self) -> usize {
        self.allocations.div_ceil(ALLOCATIONS_PER_RUN)
    }
}

impl fmt::Display for Campaign {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} runs, from seed {}", self.runs(), self.first_seed)
    }
}

/// So that even a panic is reported with its seed.
fn run_in_own_thread(seed: usize, sabotage: Option<Sabotage>) -> Result<Tally, Failure> {
    let run = move || {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        runtime.block_on(async { Run::start(seed, sabotage).await.play().await })
    };
    let thread = thread::Builder::new().name(format!("seed {seed}")).spawn(run).unwrap();
    let panicked = Failure { seed, violation: Violation::Panicked, story: Vec::new() };
    thread.join().unwrap_or(Err(panicked))
}

fn number_in(variable: &str) -> Option<usize> {
    let text = env::var(variable).ok().filter(|text| !text.is_empty())?;
    Some(text.parse().unwrap_or_else(|_| panic!("{variable} must be a whole number, not {text}")))
}
