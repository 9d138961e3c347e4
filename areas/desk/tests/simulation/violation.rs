use std::fmt;

use credit::allocations::State;
use model::{Amount, Uin};

pub type Checked = Result<(), Violation>;

#[derive(Debug, thiserror::Error)]
pub enum Violation {
    #[error("{0} ran {1} times at the vendor")]
    RanMoreThanOnce(String, usize),
    #[error("{0} ran, though the desk said that it had not or would not")]
    RanThoughSaidNotTo(String),
    #[error("{0} ran without a second person's approval")]
    RanWithoutApproval(String),
    #[error("{0} is applied, but never ran")]
    AppliedButNeverRan(String),
    #[error("{0} has another customer or amount than was ordered")]
    NotAsOrdered(String),
    #[error("{0} is a second allocation for one order")]
    RepeatsAnOrder(String),
    #[error("{0} took a month's top-ups over their cap")]
    OverCap(String),
    #[error("{0} is still {1}, long after the last fault")]
    NeverEnded(String, State),
    #[error("{uin} has {found} at the vendor, but start + console + applied is {expected}")]
    TotalDiffers { uin: Uin, expected: Amount, found: Amount },
    #[error("an operation failed: {0}")]
    OperationFailed(String),
    #[error("the desk stopped making allocations")]
    TooFewAllocations,
    #[error("the run panicked")]
    Panicked,
}

impl Violation {
    pub fn allocation(&self) -> Option<&String> {
        match self {
            Self::RanMoreThanOnce(id, _)
            | Self::RanThoughSaidNotTo(id)
            | Self::RanWithoutApproval(id)
            | Self::AppliedButNeverRan(id)
            | Self::NotAsOrdered(id)
            | Self::RepeatsAnOrder(id)
            | Self::OverCap(id)
            | Self::NeverEnded(id, _) => Some(id),
            _ => None,
        }
    }
}

pub fn require(holds: bool, otherwise: impl FnOnce() -> Violation) -> Checked {
    holds.then_some(()).ok_or_else(otherwise)
}

#[derive(Debug)]
pub struct Failure {
    pub seed: usize,
    pub violation: Violation,
    /// What befell the allocation at fault.
    pub story: Vec<String>,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seed, violation, story } = self;
        writeln!(out, "seed {seed}: {violation}")?;
        for line in story {
            writeln!(out, "  {line}")?;
        }
        let command = "cargo test -p desk --test simulation exactly_once";
        write!(out, "replay: DESK_SIMULATION_SEED={seed} {command}")
    }
}
