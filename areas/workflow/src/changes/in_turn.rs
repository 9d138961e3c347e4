//! Keeps two people from changing one thing at the vendor at once.

use std::time::Duration;

use platform::{Error, Result, input::fold};

use crate::{WorkflowDesk, WorkflowProblem};

/// Longer than the calls of one change can take.
const TURN: Duration = Duration::from_mins(1);

impl WorkflowDesk {
    /// Reads and replaces something at the vendor, where no transaction reaches, one person at a time.
    pub async fn in_turn<T>(
        &self,
        connection: &str,
        what: &str,
        change: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let lease = self.wait_for_lease(&format!("edit {} {what}", fold(connection)), TURN).await?;
        let lease = lease.ok_or(Error::refused(WorkflowProblem::BeingChanged))?;
        let outcome = Box::pin(change).await;
        // The change stands all the same, and the lease ends by itself.
        if let Err(error) = self.end_lease(lease).await {
            tracing::warn!("cannot give back a lease: {error}");
        }
        outcome
    }
}
