//! What an archived connection or a twin may not do.

use model::{Month, Problem};

use super::Connection;
use crate::{
    Error, Result,
    backups::Hold,
    customers::mirror::CustomerRow,
    db::{Tx, sql},
    statements::Kind,
};

impl Connection {
    /// Why it syncs, sends and issues nothing, if so.
    pub fn obstacle(&self) -> Option<Problem> {
        if self.is_archived {
            return Some(Problem::ConnectionArchived);
        }
        self.twin_of.as_ref().map(|_| Problem::ConnectionIsTwin)
    }
}

async fn obstacle(connection_id: i64, tx: &mut Tx) -> Result<Option<Problem>> {
    let stored = sql!("SELECT * FROM connections WHERE id = ?", connection_id);
    Ok(stored.one::<Connection>(tx).await?.obstacle())
}

pub(crate) async fn require_in_use(connection_id: i64, tx: &mut Tx) -> Result<()> {
    obstacle(connection_id, tx).await?.map_or(Ok(()), |problem| Err(Error::Refused(problem)))
}

pub(crate) async fn require_not_archived(connection_id: i64, tx: &mut Tx) -> Result<()> {
    match obstacle(connection_id, tx).await? {
        Some(problem @ Problem::ConnectionArchived) => Err(Error::Refused(problem)),
        _ => Ok(()),
    }
}

/// The one guard against giving out a number twice, or billing a month twice. A twin may still
/// issue credit notes, which is how its duplicates are cancelled.
pub(crate) async fn require_may_issue(
    kind: Kind,
    customer: CustomerRow,
    month: Month,
    tx: &mut Tx,
) -> Result<()> {
    if Hold::current(&mut *tx).await?.is_some() {
        return Err(Error::Refused(Problem::RestoreUnconfirmed));
    }
    // One who has moved between two accounts was bound to each at its own time, and owes both.
    let billed_elsewhere = sql!(
        "SELECT theirs.uin FROM connections
         JOIN closed_bills AS closed ON closed.connection_id = id AND month = ? AND closed.uin = ?
         JOIN customers AS theirs ON theirs.connection_id = id AND theirs.uin = closed.uin
         JOIN customers AS ours ON ours.connection_id = ? AND ours.uin = closed.uin
         WHERE id <> ours.connection_id AND statement IS NOT NULL
             AND ours.bound_at IS NOT DISTINCT FROM theirs.bound_at",
        month,
        customer.uin,
        customer.connection_id,
    );
    match (obstacle(customer.connection_id, tx).await?, kind) {
        (None | Some(Problem::ConnectionIsTwin), Kind::CreditNote) => Ok(()),
        (Some(problem), _) => Err(Error::Refused(problem)),
        (None, _) if billed_elsewhere.exists(tx).await? => {
            Err(Error::Refused(Problem::BilledOnTwin))
        }
        (None, _) => Ok(()),
    }
}
