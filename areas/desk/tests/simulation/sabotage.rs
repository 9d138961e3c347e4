//! Faults put in on purpose, to show that the checks catch them.

use crate::{campaign::Campaign, mishap::Mishap, run::ALLOCATIONS_PER_RUN, violation::Violation};

const MAX_RUNS: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sabotage {
    /// The wire resends a request whose connection broke, as a careless client or proxy would.
    BlindRetry,
    ApproverAlwaysSays {
        is_applied: bool,
    },
}

impl Sabotage {
    /// The only mishap that allocations then meet, so that one short run is enough.
    pub fn exposed_by(self) -> Mishap {
        match self {
            Self::BlindRetry => Mishap::LostReply,
            Self::ApproverAlwaysSays { is_applied: true } => Mishap::LostRequest,
            Self::ApproverAlwaysSays { is_applied: false } => Mishap::LostReplyAndRemark,
        }
    }
}

/// One run at a time, since the first nearly always fails.
fn violation_under(sabotage: Sabotage) -> Violation {
    let campaign = |first_seed| Campaign { first_seed, allocations: ALLOCATIONS_PER_RUN };
    let failure = (1..=MAX_RUNS).find_map(|seed| campaign(seed).run(Some(sabotage)).err());
    failure.expect("the sabotage went unnoticed").violation
}

#[test]
fn a_blind_retry_is_caught_moving_credit_twice() {
    let found = violation_under(Sabotage::BlindRetry);
    assert!(matches!(found, Violation::RanMoreThanOnce(_, 2)), "{found}");
}

#[test]
fn a_wrong_not_applied_is_caught() {
    let found = violation_under(Sabotage::ApproverAlwaysSays { is_applied: false });
    assert!(matches!(found, Violation::RanThoughSaidNotTo(_)), "{found}");
}

#[test]
fn a_wrong_applied_is_caught_in_the_total() {
    let found = violation_under(Sabotage::ApproverAlwaysSays { is_applied: true });
    assert!(matches!(found, Violation::TotalDiffers { .. }), "{found}");
}
