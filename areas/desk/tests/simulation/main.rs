//! Shows that credit moves exactly once, whatever the network, the vendor and the people do.
//!
//! Each `run` has its own seed, database, sandbox and two desk processes. Its steps `plan` an `act`
//! and perform it in some `manner`, while the `wire` spoils calls. After every step, `check`
//! compares what the desk has said with what the `vendor` really did.
//!
//! A seed fixes every choice, but not the order in which simultaneous work interleaves. So a
//! replay may take another path, and a failure also tells what befell the allocation at fault.
#![cfg(test)]

#[path = "../harness/mod.rs"]
mod harness;

mod act;
mod campaign;
mod check;
mod dice;
mod http;
mod journal;
mod manner;
mod mishap;
mod outcomes;
mod plan;
mod process;
mod run;
mod sabotage;
mod scene;
mod slow_vendor_clock;
mod tally;
mod vendor;
mod violation;
mod wire;

use campaign::Campaign;

/// Fewer allocations than this may miss a rare event by chance.
const ENOUGH_FOR_EVERY_EVENT: usize = 1000;

#[test]
fn credit_moves_exactly_once() {
    let campaign = Campaign::from_environment();
    let tally = campaign.run(None).unwrap_or_else(|failure| panic!("{failure}"));
    println!("{campaign}\n{tally}");
    assert!(tally.of(tally::Event::Allocations) >= campaign.allocations);
    if campaign.allocations >= ENOUGH_FOR_EVERY_EVENT {
        assert_eq!(tally.missing(), Vec::<String>::new(), "these never happened");
    }
}
