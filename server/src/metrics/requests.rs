use std::time::Duration;

use prometheus::{HistogramOpts, HistogramVec, IntCounterVec, Opts, Registry, Result};

const BUCKET_SECONDS: [f64; 8] = [0.025, 0.1, 0.25, 1.0, 2.5, 10.0, 30.0, 60.0];

/// Clones share their counts.
#[derive(Clone)]
pub struct RequestMetrics {
    counts: IntCounterVec,
    durations: HistogramVec,
}

impl RequestMetrics {
    pub fn new() -> Result<Self> {
        let counts = Opts::new("desk_http_requests_total", "Requests to this node.");
        let durations = HistogramOpts::new(
            "desk_http_request_duration_seconds",
            "Time until the answer began.",
        );
        Ok(Self {
            counts: IntCounterVec::new(counts, &["method", "route", "status"])?,
            durations: HistogramVec::new(durations.buckets(BUCKET_SECONDS.into()), &["route"])?,
        })
    }

    pub fn count(&self, method: &str, route: &str, status: u16, taken: Duration) {
        self.counts.with_label_values(&[method, route, &status.to_string()]).inc();
        self.durations.with_label_values(&[route]).observe(taken.as_secs_f64());
    }

    pub(super) fn add_to(&self, registry: &Registry) -> Result<()> {
        registry.register(Box::new(self.counts.clone()))?;
        registry.register(Box::new(self.durations.clone()))
    }
}
