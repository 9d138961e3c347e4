//! Keeps calls within the vendor's per-second limits.
//!
//! Each call books an evenly spaced slot, since a burst allowance would overrun the vendor's
//! one-second window. Background work may book only the very next slot, while a person's call may
//! queue, so a click never waits behind more than two background calls.

mod pace;

use std::{
    collections::HashMap,
    error::Error,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use jiff::{SignedDuration, Timestamp};

use self::pace::Pace;
use crate::Clock;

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

#[derive(Clone)]
pub(crate) struct Pacer {
    calendar: Arc<dyn Calendar>,
    clock: Clock,
    paces: Arc<Mutex<HashMap<String, Pace>>>,
}

/// A call's leave to go.
#[derive(Clone)]
pub(crate) struct Slot {
    pacer: Pacer,
    lane: String,
    calls_per_second: u32,
    starts_at: Timestamp,
}

impl Pacer {
    pub(crate) fn new(calendar: Arc<dyn Calendar>, clock: Clock) -> Self {
        Self { calendar, clock, paces: Arc::default() }
    }

    /// Returns when the call may leave, or says why it may not.
    pub(crate) async fn wait_for_slot(
        &self,
        lane: String,
        calls_per_second: u32,
        priority: Priority,
    ) -> Result<Slot, String> {
        let Self { calendar, clock, .. } = self;
        let is_background = priority == Priority::Background;
        let deadline =
            clock.now() + if is_background { MAX_BACKGROUND_WAIT } else { MAX_PERSON_WAIT };
        let mut lead = SignedDuration::ZERO;
        while clock.now() < deadline {
            let length = self.on(&lane, calls_per_second, |pace| pace.slot_length(priority));
            let asked_at = clock.now();
            let earliest = asked_at + lead;
            let latest = earliest + if is_background { length } else { MAX_PERSON_WAIT };
            match calendar.book(&lane, earliest, latest, length).await {
                Ok(Some(starts_at)) => {
                    // With a slow calendar, a slot that starts now has always passed once it is booked.
                    lead = (clock.now().duration_since(asked_at) * 2).min(MAX_LEAD);
                    clock.sleep_until(starts_at).await;
                    if clock.now().duration_since(starts_at) <= MAX_LATENESS
                        && self.on(&lane, calls_per_second, |pace| pace.admit(starts_at, length))
                    {
                        return Ok(Slot { pacer: self.clone(), lane, calls_per_second, starts_at });
                    }
                }
                Ok(None) => clock.sleep(length / 2).await,
                Err(error) => return Err(format!("could not book a call: {error}")),
            }
        }
        Err("too many calls are waiting for the vendor's rate limit".to_owned())
    }

    fn on<T>(&self, lane: &str, calls_per_second: u32, work: impl FnOnce(&mut Pace) -> T) -> T {
        let mut paces = self.paces.lock().unwrap_or_else(PoisonError::into_inner);
        work(paces.entry(lane.to_owned()).or_insert_with(|| Pace::new(calls_per_second)))
    }
}

impl Slot {
    /// The vendor has begun to answer.
    pub(crate) fn note_answer(self) {
        let Self { pacer, lane, calls_per_second, starts_at } = self;
        pacer.on(&lane, calls_per_second, |pace| pace.note_answer(starts_at, pacer.clock.now()));
    }
}
