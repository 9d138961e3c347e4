use std::sync::{Arc, Mutex, PoisonError};

use model::Cause;

/// How many attempts at an action ended in one way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CallCount {
    pub action: &'static str,
    /// `None` for a success.
    pub failure: Option<Cause>,
    pub count: u64,
}

/// Bounded, since the actions and the causes are both fixed.
#[derive(Clone, Default)]
pub(crate) struct CallCounts(Arc<Mutex<Vec<CallCount>>>);

impl CallCounts {
    pub(crate) fn add(&self, action: &'static str, failure: Option<Cause>) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match all.iter_mut().find(|one| (one.action, one.failure) == (action, failure)) {
            Some(one) => one.count += 1,
            None => all.push(CallCount { action, failure, count: 1 }),
        }
    }

    pub(crate) fn all(&self) -> Vec<CallCount> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
