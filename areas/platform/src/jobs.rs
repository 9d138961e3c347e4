//! Work that must outlive the request that started it.

use std::{
    collections::HashSet,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use cloud::Glance;
use tracing::Instrument;

use crate::{Result, random_token};

/// The jobs running in this process. It only saves repeated work: every job is also safe beside a
/// twin in another process. Leases keep nodes from repeating each other.
#[derive(Clone)]
pub struct Jobs {
    node_id: Arc<str>,
    running: Arc<Mutex<HashSet<String>>>,
}

impl Default for Jobs {
    fn default() -> Self {
        Self { node_id: random_token().into(), running: Arc::default() }
    }
}

pub struct Claim {
    jobs: Jobs,
    name: String,
}

impl Jobs {
    /// New with each process.
    pub fn node_id(&self) -> &str {
        &self.node_id
    }

    /// `None` while another claim on the same name is held.
    pub fn claim(&self, name: String) -> Option<Claim> {
        let is_new =
            self.running.lock().unwrap_or_else(PoisonError::into_inner).insert(name.clone());
        is_new.then(|| Claim { jobs: self.clone(), name })
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.jobs.running.lock().unwrap_or_else(PoisonError::into_inner).remove(&self.name);
    }
}

/// Runs `work` to its end even if the caller goes away, as a browser does when its tab closes.
pub fn uninterrupted<T: Send + 'static>(
    work: impl Future<Output = Result<T>> + Send + 'static,
) -> impl Future<Output = Result<T>> {
    // Or it would be a part of every caller's future, which in a debug build can overflow the stack.
    let work = Box::pin(work);
    let logged = async {
        let outcome = work.await;
        if let Err(crate::Error::Internal(error)) = &outcome {
            tracing::error!("{error:#}");
        }
        outcome
    };
    // What it logs keeps the id of the request that started it.
    let logged = logged.in_current_span();
    async { tokio::spawn(logged).await.map_err(anyhow::Error::from)? }
}

/// Starts `work` and waits for it only so long, and no longer than a page may. It goes on either
/// way. Returns whether it ended.
pub fn wait_briefly(
    patience: Duration,
    work: impl Future<Output = Result<()>> + Send + 'static,
) -> impl Future<Output = Result<bool>> {
    let work = uninterrupted(work);
    async move {
        let waited = tokio::time::timeout(patience, work);
        let ended = match Glance::current() {
            Some(page) => page.wait_for(waited).await.and_then(std::result::Result::ok),
            None => waited.await.ok(),
        };
        Ok(ended.transpose()?.is_some())
    }
}
