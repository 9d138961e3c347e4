//! Keeps a form that was opened before someone else's change from undoing it.

use std::{fmt::Debug, time::Duration};

use model::Problem;

use crate::{Desk, Error, Result, access::Actor, input::fold, random::fingerprint};

/// Longer than the calls of one change can take.
const TURN: Duration = Duration::from_mins(1);

/// Something that a form replaces.
pub trait Marked {
    /// All that the form can change about it, and nothing that changes by itself.
    fn marked(&self) -> impl Debug;

    fn mark(&self) -> String {
        fingerprint(format!("{:?}", self.marked()))
    }
}

impl<T: Marked> Marked for Option<T> {
    fn marked(&self) -> impl Debug {
        self.as_ref().map(T::marked)
    }
}

/// A remark, or a name.
impl Marked for String {
    fn marked(&self) -> impl Debug {
        self
    }
}

impl Actor {
    /// They act through a form, which was filled from something with this mark.
    pub fn having_seen(mut self, mark: Option<String>) -> Self {
        self.seen_mark = mark;
        self
    }

    /// Read `stored` in the transaction that replaces it, or else inside [`Desk::in_turn`].
    /// A script or a command was shown nothing, and so passes.
    pub(crate) fn require_unchanged(&self, stored: &impl Marked) -> Result<()> {
        let is_stale = self.seen_mark.as_ref().is_some_and(|seen| *seen != stored.mark());
        if is_stale { Err(Error::Refused(Problem::ChangedMeanwhile)) } else { Ok(()) }
    }
}

impl Desk {
    /// Reads and replaces something at the vendor, where no transaction reaches, one person at a time.
    pub(crate) async fn in_turn<T>(
        &self,
        connection: &str,
        what: &str,
        change: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let lease = self.wait_for_lease(&format!("edit {} {what}", fold(connection)), TURN).await?;
        let lease = lease.ok_or(Error::Refused(Problem::BeingChanged))?;
        let outcome = Box::pin(change).await;
        // The change stands all the same, and the lease ends by itself.
        if let Err(error) = self.end_lease(lease).await {
            tracing::warn!("cannot give back a lease: {error}");
        }
        outcome
    }
}
