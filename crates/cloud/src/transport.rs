//! The one way out to a vendor: pacing, timeouts, a bound on replies, and retries for reads.

use std::{sync::Arc, time::Duration};

use jiff::Timestamp;
use model::{Cause, Remedy, VendorFailure};
use reqwest::{Client, StatusCode, header::HeaderMap};
use url::Url;

use crate::{Calendar, CallCount, Clock, Priority, Result, call_counts::CallCounts, pacing::Pacer};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_REPLY_BYTES: usize = 8 << 20;
const FIRST_RETRY_DELAY: Duration = Duration::from_millis(500);

/// One vendor operation and its documented rate limit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Action {
    pub(crate) name: &'static str,
    calls_per_second: u32,
    changes_something: bool,
}

impl Action {
    #[cfg(test)]
    pub(crate) const EXAMPLE: Self = Self::read("Example", 1);

    pub(crate) const fn read(name: &'static str, calls_per_second: u32) -> Self {
        Self { name, calls_per_second, changes_something: false }
    }

    pub(crate) const fn write(name: &'static str, calls_per_second: u32) -> Self {
        Self { name, calls_per_second, changes_something: true }
    }
}

pub(crate) struct Request {
    pub(crate) url: Url,
    pub(crate) headers: HeaderMap,
    pub(crate) body: String,
}

/// How one vendor writes a request and words a reply.
pub(crate) trait Exchange {
    type Reply;

    /// Calls on one lane share a rate limit.
    fn lane(&self) -> String;
    /// Called for each attempt, just before it leaves, so that the signature is fresh.
    fn request(&self, now: Timestamp) -> Result<Request>;
    fn reply(&self, status: StatusCode, body: &[u8]) -> Result<Self::Reply>;
}

#[derive(Clone)]
pub struct Transport {
    reads: Client,
    writes: Client,
    clock: Clock,
    pacer: Option<Pacer>,
    counts: CallCounts,
}

impl Transport {
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(20);

    /// Without a calendar calls are not paced, which suits only a sandbox with its limits lifted.
    pub fn new(
        clock: Clock,
        calendar: Option<Arc<dyn Calendar>>,
        timeout: Duration,
    ) -> std::result::Result<Self, reqwest::Error> {
        let client = || {
            egress::client()
                .connect_timeout(CONNECT_TIMEOUT)
                .timeout(timeout)
                .retry(reqwest::retry::never())
        };
        Ok(Self {
            reads: client().build()?,
            // An idle connection may be dead, and a write lost on one would be uncertain for nothing.
            writes: client().pool_max_idle_per_host(0).build()?,
            pacer: calendar.map(|calendar| Pacer::new(calendar, clock.clone())),
            clock,
            counts: CallCounts::default(),
        })
    }

    pub fn calls(&self) -> Vec<CallCount> {
        self.counts.all()
    }

    pub(crate) async fn call<E: Exchange>(
        &self,
        action: Action,
        priority: Priority,
        exchange: &E,
    ) -> Result<E::Reply> {
        let retries = match priority {
            _ if action.changes_something => 0,
            Priority::Person => 1,
            Priority::Background => 3,
        };
        for retry in 0..retries {
            match self.call_once(action, priority, exchange).await {
                Err(failure) if matches!(failure.remedy(), Remedy::TryAgain | Remedy::FindOut) => {
                    tracing::debug!(%failure, "retrying a read");
                    self.clock.sleep(FIRST_RETRY_DELAY * (1 << retry)).await;
                }
                outcome => return outcome,
            }
        }
        self.call_once(action, priority, exchange).await
    }

    async fn call_once<E: Exchange>(
        &self,
        action: Action,
        priority: Priority,
        exchange: &E,
    ) -> Result<E::Reply> {
        let outcome = self.send(action, priority, exchange).await;
        self.counts.add(action.name, outcome.as_ref().err().map(|failure| failure.cause));
        outcome
    }

    async fn send<E: Exchange>(
        &self,
        action: Action,
        priority: Priority,
        exchange: &E,
    ) -> Result<E::Reply> {
        let fail = |cause, message| VendorFailure::new(action.name, cause, message);
        let mut slot = None;
        if let Some(pacer) = &self.pacer {
            let waited = pacer.wait_for_slot(exchange.lane(), action.calls_per_second, priority);
            slot = Some(waited.await.map_err(|why| fail(Cause::Throttled, why))?);
        }
        let broken = |error: reqwest::Error| {
            let cause = if error.is_connect() { Cause::Unreachable } else { Cause::NoReply };
            // A signed query names the key.
            fail(cause, egress::root_cause(error))
        };

        let Request { url, headers, body } = exchange.request(self.clock.now())?;
        egress::check_host(url.host_str().unwrap_or_default())
            .map_err(|refusal| fail(Cause::Unreachable, refusal.to_string()))?;
        let client = if action.changes_something { &self.writes } else { &self.reads };
        let mut response =
            client.post(url).headers(headers).body(body).send().await.map_err(broken)?;
        if let Some(slot) = slot {
            slot.note_answer();
        }
        let mut reply = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(broken)? {
            if reply.len() + chunk.len() > MAX_REPLY_BYTES {
                return Err(fail(
                    Cause::UnreadableReply,
                    format!("the reply is over {MAX_REPLY_BYTES} bytes"),
                ));
            }
            reply.extend_from_slice(&chunk);
        }
        exchange.reply(response.status(), &reply)
    }
}
