//! Numbers and idempotency keys have left the building, so a restore never hands them out again.

use std::{collections::HashSet, ops::RangeInclusive};

use access::prelude::*;
use billing::{business::Numbering, invoices::Kind};

/// Batches and top-ups use an allocation's own id, which nobody can send.
const KEYS: &str = "SELECT folded_name, idempotency_key
    FROM allocations JOIN connections ON connections.id = connection_id WHERE idempotency_key <> allocations.id
    UNION SELECT connection_name, idempotency_key FROM spent_keys";

/// What a database has given out.
pub(super) struct Spent {
    numbering: Numbering,
    keys: Vec<(String, String)>,
}

impl Spent {
    pub(super) async fn read(tx: &mut Tx) -> Result<Self> {
        let numbering = Numbering::current(&mut (&mut *tx).into()).await?;
        Ok(Self { numbering, keys: sql!(KEYS).all(tx).await? })
    }

    /// Returns the serial numbers that the restored database now skips.
    pub(super) async fn carry_on(self, tx: &mut Tx) -> Result<Vec<(Kind, RangeInclusive<i64>)>> {
        let restored = Self::read(tx).await?;
        let known = HashSet::<_>::from_iter(restored.keys);
        let later = self.keys.iter().filter(|key| !known.contains(key));
        let rows = later.map(|(connection, key)| sql!("(?, ?)", connection, key)).collect();
        sql!("INSERT INTO spent_keys (connection_name, idempotency_key) VALUES")
            .for_rows(rows, tx)
            .await?;

        let serials = |kind| restored.numbering.of(kind).next..=self.numbering.of(kind).next - 1;
        let mut skipped =
            Vec::from([Kind::Invoice, Kind::CreditNote].map(|kind| (kind, serials(kind))));
        skipped.retain(|(_, serials)| !serials.is_empty());
        for (kind, serials) in &skipped {
            let upsert = sql!(
                "INSERT INTO spent_numbers (kind, serial) VALUES (?, ?)
                 ON CONFLICT (kind) DO UPDATE SET serial = excluded.serial",
                kind,
                serials.end()
            );
            upsert.run(&mut *tx).await?;
        }
        Ok(skipped)
    }
}
