//! Keeps calls within the vendor's per-second limits.
//!
//! Each call books an evenly spaced slot, since a burst allowance would overrun the vendor's
//! one-second window. Background work may book only the very next slot, while a person's call may
//! queue, so a click never waits behind more than two background calls.

use std::{error::Error, time::Duration};

use jiff::{SignedDuration, Timestamp};

use crate::Clock;

/// A second's calls are spread over this long, because they do not all take equally long to arrive.
/// A new connection or a busy machine can hold one back by a tenth of a second or two.
const PADDED_SECOND: Duration = Duration::from_millis(1250);
/// A slot missed by more than this is given up: using it would crowd the ones that follow.
const MAX_LATENESS: SignedDuration = SignedDuration::from_millis(40);
const MAX_LEAD: SignedDuration = SignedDuration::from_secs(5);
const MAX_PERSON_WAIT: Duration = Duration::from_secs(15);
const MAX_BACKGROUND_WAIT: Duration = Duration::from_secs(300);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// Someone is waiting for the answer.
    Person,
    Background,
}

/// Where slots are booked. Every process that uses a key must share one.
#[async_trait::async_trait]
pub trait Calendar: Send + Sync {
    /// Atomically takes the first free slot on `lane` from `earliest` on, and keeps the next
    /// `length` clear. Takes none if that slot would start after `latest`.
    async fn book(
        &self,
        lane: &str,
        earliest: Timestamp,
        latest: Timestamp,
        length: Duration,
    ) -> Result<Option<Timestamp>, Box<dyn Error + Send + Sync>>;
}

/// Returns when the call may leave, or says why it may not.
pub(crate) async fn wait_for_slot(
    calendar: &dyn Calendar,
    clock: &Clock,
    lane: &str,
    calls_per_second: u32,
    priority: Priority,
) -> Result<(), String> {
    let length = PADDED_SECOND / calls_per_second;
    let (lookahead, patience) = match priority {
        Priority::Person => (MAX_PERSON_WAIT, MAX_PERSON_WAIT),
        Priority::Background => (length, MAX_BACKGROUND_WAIT),
    };
    let deadline = clock.now() + patience;
    let mut lead = SignedDuration::ZERO;
    while clock.now() < deadline {
        let asked_at = clock.now();
        let earliest = asked_at + lead;
        match calendar.book(lane, earliest, earliest + lookahead, length).await {
            Ok(Some(slot)) => {
                // With a slow calendar, a slot that starts now has always passed once it is booked.
                lead = (clock.now().duration_since(asked_at) * 2).min(MAX_LEAD);
                clock.sleep_until(slot).await;
                if clock.now().duration_since(slot) <= MAX_LATENESS {
                    return Ok(());
                }
            }
            Ok(None) => clock.sleep(length / 2).await,
            Err(error) => return Err(format!("could not book a call: {error}")),
        }
    }
    Err("too many calls are waiting for the vendor's rate limit".to_owned())
}
