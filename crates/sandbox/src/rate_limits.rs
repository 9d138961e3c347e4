use std::collections::HashMap;

use jiff::{SignedDuration, Timestamp};

const WINDOW: SignedDuration = SignedDuration::from_secs(1);

/// A sliding window, the strictest reading of "so many calls a second": a client that fits it
/// fits any other.
pub struct RateLimits {
    enforced: bool,
    /// Bounded, because only known keys calling known actions get this far.
    admitted: HashMap<Lane, Vec<Timestamp>>,
}

/// The calls that share one allowance.
#[derive(PartialEq, Eq, Hash)]
pub struct Lane {
    pub key_id: String,
    pub service: &'static str,
    pub action: &'static str,
}

impl RateLimits {
    pub fn new(enforced: bool) -> Self {
        Self { enforced, admitted: HashMap::new() }
    }

    /// Counts the call if there is room for it. A refused call uses up nothing.
    pub fn admit(&mut self, lane: Lane, per_second: usize, now: Timestamp) -> bool {
        if !self.enforced {
            return true;
        }
        let recent = self.admitted.entry(lane).or_default();
        // Distance either way, so that a clock which a test turns back does not jam the lane.
        recent.retain(|&at| now.duration_since(at).abs() < WINDOW);
        let has_room = recent.len() < per_second;
        if has_room {
            recent.push(now);
        }
        has_room
    }
}
