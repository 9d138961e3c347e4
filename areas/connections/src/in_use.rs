//! What an archived connection or a twin may not do.

use access::prelude::*;

use crate::{Connection, ConnectionProblem};

impl Connection {
    /// Why it syncs, sends and issues nothing, if so.
    pub fn obstacle(&self) -> Option<Problem> {
        if self.is_archived {
            return Some(ConnectionProblem::ConnectionArchived.into());
        }
        self.twin_of.as_ref().map(|_| ConnectionProblem::ConnectionIsTwin.into())
    }
}

pub async fn obstacle(connection_id: i64, tx: &mut Tx) -> Result<Option<Problem>> {
    let stored = sql!("SELECT * FROM connections WHERE id = ?", connection_id);
    Ok(stored.one::<Connection>(tx).await?.obstacle())
}

pub async fn require_in_use(connection_id: i64, tx: &mut Tx) -> Result<()> {
    obstacle(connection_id, tx).await?.map_or(Ok(()), |problem| Err(Error::Refused(problem)))
}
