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
    /// How far a test clock is from the system's. The system clock has none.
    offset_micros: Option<Arc<AtomicI64>>,
}

impl Clock {
    pub fn system() -> Self {
        Self::default()
    }

    /// A clock for tests: it runs on from `start`, and jumps ahead instead of sleeping.
    pub fn starting_at(start: Timestamp) -> Self {
        let offset = start.as_microsecond() - Timestamp::now().as_microsecond();
        Self { offset_micros: Some(Arc::new(AtomicI64::new(offset))) }
    }

    pub fn now(&self) -> Timestamp {
        let offset = self.offset_micros.as_ref().map_or(0, |offset| offset.load(Ordering::SeqCst));
        Timestamp::now() + SignedDuration::from_micros(offset)
    }

    pub async fn sleep(&self, duration: Duration) {
        match &self.offset_micros {
            Some(offset) => {
                offset.fetch_add(duration.as_micros().try_into().unwrap_or(0), Ordering::SeqCst);
                tokio::task::yield_now().await;
            }
            None => tokio::time::sleep(duration).await,
        }
    }

    pub(crate) async fn sleep_until(&self, instant: Timestamp) {
        if let Ok(wait) = Duration::try_from(instant.duration_since(self.now())) {
            self.sleep(wait).await;
        }
    }
}
