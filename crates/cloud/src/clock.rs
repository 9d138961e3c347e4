use std::{
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering},
    },
    time::Duration,
};

use jiff::{SignedDuration, Timestamp};

/// The one source of time, so that tests can move it.
#[derive(Debug, Clone, Default)]
pub struct Clock {
    /// How far it is from the system's.
    offset_micros: Arc<AtomicI64>,
    skips_waits: bool,
}

impl Clock {
    pub fn system() -> Self {
        Self::default()
    }

    /// A clock that several programs of one test can share, so that the test has a date of its own.
    pub fn ahead_by(seconds: i64) -> Self {
        let offset = seconds.saturating_mul(1_000_000);
        Self { offset_micros: Arc::new(offset.into()), skips_waits: false }
    }

    /// A clock for tests: it runs on from `start`, and jumps ahead instead of sleeping.
    pub fn starting_at(start: Timestamp) -> Self {
        let offset = start.as_microsecond() - Timestamp::now().as_microsecond();
        Self { offset_micros: Arc::new(offset.into()), skips_waits: true }
    }

    pub fn now(&self) -> Timestamp {
        Timestamp::now() + SignedDuration::from_micros(self.offset_micros.load(Ordering::SeqCst))
    }

    pub async fn sleep(&self, duration: Duration) {
        if self.skips_waits {
            let micros = duration.as_micros().try_into().unwrap_or(0);
            self.offset_micros.fetch_add(micros, Ordering::SeqCst);
            tokio::task::yield_now().await;
        } else {
            tokio::time::sleep(duration).await;
        }
    }

    pub(crate) async fn sleep_until(&self, instant: Timestamp) {
        if let Ok(wait) = Duration::try_from(instant.duration_since(self.now())) {
            self.sleep(wait).await;
        }
    }
}
