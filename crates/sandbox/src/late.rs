//! Requests that the network is holding back.

use axum::http::request::Parts;
use jiff::Timestamp;

use crate::{gateway::Gateway, state::State};

/// Beyond this many, a late request is simply lost.
const MAX_HELD: usize = 10_000;

/// In order of arrival.
#[derive(Default)]
pub struct LateRequests(Vec<(Timestamp, Parts, Vec<u8>)>);

impl LateRequests {
    pub fn hold(&mut self, arrives_at: Timestamp, head: &Parts, body: &[u8]) {
        if self.0.len() < MAX_HELD {
            self.0
                .insert(self.count_arrived(arrives_at), (arrives_at, head.clone(), body.to_vec()));
        }
    }

    fn count_arrived(&self, now: Timestamp) -> usize {
        self.0.partition_point(|(arrives_at, ..)| *arrives_at <= now)
    }
}

impl State {
    /// Runs each as of its own arrival, so the result is the same however far a test's clock jumps.
    pub fn run_late_requests(&mut self, now: Timestamp) {
        let arrived: Vec<_> = self.late.0.drain(..self.late.count_arrived(now)).collect();
        for (arrived_at, head, body) in arrived {
            // Nobody is listening for the answer any more.
            let _ = Gateway::of(&head, &body).call(self, &head, &body, arrived_at);
        }
    }
}
