use futures::{StreamExt, stream};
use platform::{Result, db::sql};

use super::{Allocation, allocation::allocations};
use crate::CreditDesk;

const MAX_PER_ROUND: i64 = 100;
const AT_ONCE: usize = 4;

impl CreditDesk {
    /// One round of the background work on credit: looks up what is in doubt, and sends what waits.
    pub async fn work_on_allocations(&self) -> Result<()> {
        let due = allocations().then(sql!(
            "WHERE due_at <= ? AND (state = 'unknown' OR NOT EXISTS (
                 SELECT 1 FROM allocations AS older
                 WHERE older.connection_id = allocations.connection_id AND older.uin = allocations.uin
                     AND older.turn < allocations.turn AND older.due_at IS NOT NULL))
             ORDER BY due_at LIMIT ?",
            self.now(),
            MAX_PER_ROUND,
        ));
        let due: Vec<Allocation> = due.all(&self.db).await?;
        let work = stream::iter(due).map(|allocation| async move {
            self.look_up_if_due(&allocation.id).await?;
            let Some(_claim) = self.jobs.claim(format!("send {}", allocation.id)) else {
                return Ok(());
            };
            self.send_queued(allocation.customer_row()).await
        });
        // Every one runs to its end: stopping at the first error would abandon a call in flight.
        work.buffer_unordered(AT_ONCE).collect::<Vec<_>>().await.into_iter().collect()
    }
}
