use access::prelude::*;
use futures::future::join_all;

use crate::{
    CreditDesk,
    allocations::{Allocation, allocations},
};

/// Enough to use the whole rate limit, and few enough that a person's own change waits a second.
const LANES: usize = 4;
/// When this many rows are stuck, the vendor is in trouble, and more would only add to the doubt.
pub(super) const MAX_ROWS_UNDER_WAY: usize = 10;

impl CreditDesk {
    /// One round of background work. It lasts for as long as rows can be sent.
    pub async fn work_on_batches(&self) -> Result<()> {
        let running = sql!(
            "SELECT DISTINCT batch_id FROM allocations WHERE state = 'queued' AND due_at IS NULL"
        );
        for id in running.all::<String>(&self.db).await? {
            let Some(_claim) = self.jobs.claim(format!("batch {id}")) else { continue };
            // Every lane runs to its end: stopping at the first error would abandon a call in flight.
            join_all((0..LANES).map(|_| self.run_lane(&id)))
                .await
                .into_iter()
                .collect::<Result<()>>()?;
        }
        Ok(())
    }

    async fn run_lane(&self, batch_id: &str) -> Result<()> {
        for _ in 0..tables::MAX_ROWS {
            let Some(row) = self.release_next_row(batch_id).await? else { break };
            self.send_queued(row.customer_row()).await?;
        }
        Ok(())
    }

    /// Passes over a customer who has another allocation under way, and comes back to them.
    async fn release_next_row(&self, batch_id: &str) -> Result<Option<Allocation>> {
        let mut tx = self.db.write().await?;
        let under_way: Vec<Option<String>> =
            sql!("SELECT batch_id FROM allocations WHERE due_at IS NOT NULL").all(&mut tx).await?;
        if under_way.iter().flatten().filter(|id| *id == batch_id).count() >= MAX_ROWS_UNDER_WAY {
            return Ok(None);
        }
        let next = allocations().then(sql!(
            "WHERE batch_id = ? AND state = 'queued' AND due_at IS NULL AND NOT EXISTS (
                 SELECT 1 FROM allocations AS other WHERE other.connection_id = allocations.connection_id
                     AND other.uin = allocations.uin AND other.due_at IS NOT NULL)
             ORDER BY batch_row LIMIT 1",
            batch_id,
        ));
        let Some(next) = next.optional::<Allocation>(&mut tx).await? else { return Ok(None) };
        self.access.audit(&mut tx, next.entry(Action::CreditRequested)).await?;
        self.join_queue(&next, &mut tx).await?;
        tx.commit().await?;
        Ok(Some(next))
    }
}
