//! Lets whoever asked for an allocation wait a little for its outcome.

use std::time::Duration;

use customers::CustomerRow;
use platform::{Result, db::sql, jobs::uninterrupted};

use super::{Allocation, State, allocation::reload};
use crate::CreditDesk;

/// How long a caller waits to hear the outcome. The allocation goes on without them.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);
const POLL_EVERY: Duration = Duration::from_millis(50);

impl CreditDesk {
    /// Returns the allocation as last seen. It cannot fail: the allocation stands, and reporting an
    /// error would invite a second one.
    pub(crate) async fn send_and_watch(&self, allocation: Allocation) -> Allocation {
        if allocation.due_at.is_none() {
            return allocation;
        }
        let (desk, customer) = (self.clone(), allocation.customer_row());
        let send = async move { desk.send_queued(customer).await };
        let watch = async {
            let _ = uninterrupted(send).await;
            // Another request or process may be the one that sends it.
            while self.is_under_way(&allocation).await.unwrap_or(false) {
                tokio::time::sleep(POLL_EVERY).await;
            }
        };
        let _ = tokio::time::timeout(PATIENCE, watch).await;
        reload(&allocation.id, &self.db).await.unwrap_or(allocation)
    }

    async fn is_under_way(&self, allocation: &Allocation) -> Result<bool> {
        let is_stalled = self.is_stalled(allocation.customer_row()).await?;
        Ok(match reload(&allocation.id, &self.db).await?.state {
            State::Sending => true,
            State::Queued => !is_stalled,
            _ => false,
        })
    }

    /// Whether the customer's queue waits for a look-up or a retry, which no caller should sit out.
    async fn is_stalled(&self, customer: CustomerRow) -> Result<bool> {
        sql!("SELECT ordinal FROM allocations")
            .then(customer.only())
            .then(sql!(
                "AND state IN ('unknown', 'queued') AND (attempts > 0 OR failure IS NOT NULL)"
            ))
            .exists(&self.db)
            .await
    }
}
