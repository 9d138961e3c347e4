use access::{Hold, prelude::*};
use platform::db::Setting;

use crate::{Desk, alerts::visible_alerts};

/// How many things wait for a person, over all of their connections.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, FromRow)]
pub struct Workload {
    pub approvals: usize,
    #[row(from = "in_doubt")]
    pub unknown_allocations: usize,
    #[row(from = "alerts")]
    pub unseen_alerts: usize,
    #[row(from = "holds")]
    pub is_restore_unconfirmed: bool,
}

impl Desk {
    pub async fn workload(&self, actor: &Actor) -> Result<Workload> {
        actor.require(Permission::Read)?;
        let theirs = || actor.reaching("connection_id");
        let counts = sql!("SELECT (SELECT COUNT(*) FROM approvals WHERE decided_at IS NULL AND")
            .then(theirs())
            .then(sql!(") AS approvals, (SELECT COUNT(*) FROM allocations WHERE due_at IS NOT NULL AND state = 'unknown' AND"))
            .then(theirs())
            .then(sql!(") AS in_doubt, (SELECT COUNT(*) FROM alerts WHERE cleared_at IS NULL AND seen_by IS NULL AND"))
            .then(visible_alerts(actor))
            .then(sql!(") AS alerts, (SELECT COUNT(*) FROM settings WHERE name = ?) AS holds", Hold::NAME));
        counts.one(&self.db).await
    }
}
