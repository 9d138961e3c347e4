use access::prelude::*;
use cloud::tencent::partner::Partner;
use model::CreditPool;

use crate::CreditDesk;

#[derive(FromRow)]
struct StoredPool {
    total: Amount,
    allocated: Amount,
    remaining: Amount,
}

impl CreditDesk {
    /// The partner's own credit. `None` until the first sync.
    pub async fn credit_pool(&self, actor: &Actor, connection: &str) -> Result<Option<CreditPool>> {
        mirrored_pool(self.connections.connection(actor, connection).await?.id, &self.db).await
    }

    pub(crate) async fn read_pool(&self, partner: &Partner, connection_id: i64) -> Result<()> {
        let read_at = self.now();
        let pool = partner.credit_pool().await?;
        let upsert = sql!(
            "INSERT INTO credit_pools (connection_id, total, allocated, remaining, read_at) VALUES (?, ?, ?, ?, ?)
             ON CONFLICT (connection_id) DO UPDATE SET total = excluded.total, allocated = excluded.allocated,
                 remaining = excluded.remaining, read_at = excluded.read_at
             WHERE credit_pools.read_at < excluded.read_at",
            connection_id,
            pool.total,
            pool.allocated,
            pool.remaining,
            read_at,
        );
        upsert.run(&self.db).await.map(drop)
    }

    /// Shows an allocation in the pool at once. A pool read after the allocation was sent may
    /// already count it, and is left for the next sync.
    pub(super) async fn note_pool_change(
        &self,
        connection_id: i64,
        allocated: Amount,
        sent_at: Option<Timestamp>,
        tx: &mut Tx,
    ) -> Result<()> {
        let update = sql!(
            "UPDATE credit_pools SET allocated = allocated + ?, remaining = remaining - ?
             WHERE connection_id = ? AND read_at < ?",
            allocated,
            allocated,
            connection_id,
            sent_at,
        );
        update.run(tx).await.map(drop)
    }
}

pub async fn mirrored_pool<'a>(
    connection_id: i64,
    target: impl Into<Target<'a>>,
) -> Result<Option<CreditPool>> {
    let stored = sql!("SELECT * FROM credit_pools WHERE connection_id = ?", connection_id);
    let pool =
        |StoredPool { total, allocated, remaining }| CreditPool { total, allocated, remaining };
    Ok(stored.optional(target).await?.map(pool))
}

/// What is left of the partner's own credit, if that is less than `wanted`.
pub(crate) async fn short_pool<'a>(
    connection_id: i64,
    wanted: Amount,
    target: impl Into<Target<'a>>,
) -> Result<Option<Amount>> {
    let remaining = mirrored_pool(connection_id, target).await?.map(|pool| pool.remaining);
    Ok(remaining.filter(|&remaining| wanted.is_positive() && remaining < wanted))
}
