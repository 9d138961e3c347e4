//! Customers whom the vendor counts, but has left out of every list so far.

use std::time::Duration;

use access::prelude::*;

/// The vendor's count can be stale. Lists that go on agreeing for this long are believed over it.
const DOUBTED_FOR: Duration = Duration::from_hours(1);

pub async fn note_missing(
    connection_id: i64,
    count: usize,
    read_at: Timestamp,
    tx: &mut Tx,
) -> Result<()> {
    let note = sql!(
        "UPDATE connections SET missing_customers = ?, missing_since = ? WHERE id = ? AND missing_customers <> ?",
        count,
        read_at,
        connection_id,
        count
    );
    note.run(tx).await.map(drop)
}

/// `read_at` is when the lists were last read.
pub async fn missing_customers<'a>(
    connection_id: i64,
    read_at: Timestamp,
    target: impl Into<Target<'a>>,
) -> Result<Option<usize>> {
    let doubted = sql!(
        "SELECT missing_customers FROM connections WHERE id = ? AND missing_customers > 0 AND missing_since > ?",
        connection_id,
        read_at - DOUBTED_FOR
    );
    doubted.optional(target).await
}
