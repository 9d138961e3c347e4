//! How near to the limit one lane may run.
//!
//! The vendor counts calls as they arrive, and one that is held up on its way crowds those behind
//! it. A call was held up by no more than its answer took longer than the quickest. So while answers
//! take equally long, little room need be left.

use std::{collections::VecDeque, time::Duration};

use jiff::{SignedDuration, Timestamp};

use super::Priority;

/// A second's calls are spread over this long. A new connection or a busy machine can hold one back
/// by a tenth of a second or two.
const PADDED_SECOND: Duration = Duration::from_millis(1250);
const TIGHT_SECOND: Duration = Duration::from_millis(1060);
/// A little less than the room that a tight second leaves.
const MAX_DELAY: SignedDuration = SignedDuration::from_millis(50);
const MIN_EVIDENCE: u32 = 8;

struct Call {
    left_at: Timestamp,
    is_tight: bool,
    took: Option<SignedDuration>,
}

/// The latest calls of this process, oldest first.
pub(super) struct Pace {
    calls_per_second: u32,
    calls: VecDeque<Call>,
}

impl Pace {
    pub(super) fn new(calls_per_second: u32) -> Self {
        Self { calls_per_second, calls: VecDeque::new() }
    }

    /// A person's call never runs tight, since it may be a write, which is not retried.
    pub(super) fn slot_length(&self, priority: Priority) -> Duration {
        let is_tight = priority == Priority::Background && self.is_steady();
        (if is_tight { TIGHT_SECOND } else { PADDED_SECOND }) / self.calls_per_second
    }

    /// Refuses a slot that would fall in one second with a call that may have arrived late.
    pub(super) fn admit(&mut self, slot: Timestamp, length: Duration) -> bool {
        let last_second = || self.calls.iter().rev().take(self.calls_per_second as usize);
        let crowds = |call: &Call| {
            (call.left_at..call.left_at + PADDED_SECOND).contains(&slot)
                && self.is_prompt(call) != Some(true)
        };
        let opener = last_second().nth(self.calls_per_second as usize - 1);
        if last_second().any(|call| call.is_tight) && opener.is_some_and(crowds) {
            return false;
        }
        if self.calls.len() >= self.evidence() as usize {
            self.calls.pop_front();
        }
        let is_tight = length < PADDED_SECOND / self.calls_per_second;
        self.calls.push_back(Call { left_at: slot, is_tight, took: None });
        true
    }

    pub(super) fn note_answer(&mut self, slot: Timestamp, now: Timestamp) {
        if let Some(call) = self.calls.iter_mut().find(|call| call.left_at == slot) {
            call.took = Some(now.duration_since(slot));
        }
    }

    /// Also that these calls had the lane to themselves, as another process's are not seen here.
    fn is_steady(&self) -> bool {
        let Some((first, last)) = self.calls.front().zip(self.calls.back()) else { return false };
        let back_to_back = PADDED_SECOND / self.calls_per_second * self.evidence();
        self.calls.len() == self.evidence() as usize
            && last.left_at < first.left_at + back_to_back
            && first.took.is_some()
            && self.calls.iter().all(|call| self.is_prompt(call) != Some(false))
    }

    /// `None` until it is answered.
    fn is_prompt(&self, call: &Call) -> Option<bool> {
        let quickest = self.calls.iter().filter_map(|call| call.took).min()?;
        Some(call.took? - quickest <= MAX_DELAY)
    }

    fn evidence(&self) -> u32 {
        self.calls_per_second.max(MIN_EVIDENCE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: usize = 5;
    const CALLS: usize = 300;
    const ONE_WAY: i64 = 100;

    /// When each call reaches the vendor, in milliseconds, if `delay` holds it up on its way.
    fn arrivals(priority: Priority, idle: i64, delay: impl Fn(usize) -> i64) -> Vec<i64> {
        let at = |millis| Timestamp::from_millisecond(millis).unwrap();
        let (mut pace, mut now) = (Pace::new(LIMIT as u32), 0);
        let mut sent: Vec<(i64, i64)> = Vec::new();
        while sent.len() < CALLS {
            for &(left, arrived) in sent.iter().filter(|(_, arrived)| arrived + ONE_WAY <= now) {
                pace.note_answer(at(left), at(arrived + ONE_WAY));
            }
            let length = pace.slot_length(priority);
            if pace.admit(at(now), length) {
                sent.push((now, now + ONE_WAY + delay(sent.len())));
            }
            now += length.as_millis() as i64 + idle;
        }
        let mut arrivals = Vec::from_iter(sent.into_iter().map(|(_, arrived)| arrived));
        arrivals.sort();
        arrivals
    }

    fn percent_of_limit(arrivals: &[i64]) -> i64 {
        100 * 1000 * (CALLS as i64 - 1) / LIMIT as i64 / (arrivals[CALLS - 1] - arrivals[0])
    }

    #[test]
    fn steady_background_work_runs_near_the_limit() {
        let wobbling = |call| call as i64 % 4 * 10;
        assert_eq!(percent_of_limit(&arrivals(Priority::Background, 0, wobbling)), 93);
    }

    #[test]
    fn people_unsteady_answers_and_a_shared_lane_keep_the_padding() {
        assert_eq!(percent_of_limit(&arrivals(Priority::Person, 0, |_| 0)), 80);
        let uneven = |call| if call % 3 == 1 { 80 } else { 0 };
        assert_eq!(percent_of_limit(&arrivals(Priority::Background, 0, uneven)), 80);
        assert_eq!(percent_of_limit(&arrivals(Priority::Background, 250, |_| 0)), 40);
    }

    #[test]
    fn no_delay_that_the_padding_would_cover_overruns_a_second() {
        for (delay, every) in (10..=250).step_by(10).flat_map(|one| [7, 13, 31].map(|n| (one, n))) {
            let held_up = |call| if call % every == 6 { delay } else { 0 };
            let arrivals = arrivals(Priority::Background, 0, held_up);
            let shortest = arrivals.windows(LIMIT + 1).map(|calls| calls[LIMIT] - calls[0]).min();
            assert!(shortest >= Some(1000), "{delay} ms every {every} calls: {shortest:?}");
        }
    }
}
