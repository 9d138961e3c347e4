use access::{
    audit::{Recorded, entries},
    prelude::*,
};

use crate::ConnectionDesk;

const RECENT_ENTRIES: i64 = 6;

impl ConnectionDesk {
    /// The latest outcomes on a connection's customers.
    pub async fn recent_activity(&self, actor: &Actor, connection: &str) -> Result<Vec<Recorded>> {
        let connection = self.any_connection(actor, connection).await?;
        let is_outcome = |action: Action| {
            action.topic().permission() == Permission::Read
                && !matches!(
                    action,
                    Action::CreditRequested | Action::RemarkRequested | Action::SendCode
                )
        };
        let latest = sql!(
            "AND connection_id = ? AND outcome IS DISTINCT FROM 'requested' ORDER BY audit_entries.id DESC LIMIT ?",
            connection.id,
            RECENT_ENTRIES
        );
        entries(is_outcome).then(latest).all(&self.db).await
    }
}
