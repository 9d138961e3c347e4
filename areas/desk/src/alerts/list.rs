use access::prelude::*;
use credit::news::OutcomeNews;
use model::{Page, Paging};
use workflow::alerts::alerts;

use super::{Alert, visible_alerts};
use crate::Desk;

impl Desk {
    /// Those whose cause lasts, newest first.
    pub async fn open_alerts(&self, actor: &Actor, paging: Paging) -> Result<Page<Alert>> {
        actor.require(Permission::Read)?;
        alerts()
            .then(sql!("WHERE cleared_at IS NULL AND"))
            .then(visible_alerts(actor))
            .page(sql!("ORDER BY id DESC"), paging, &self.db)
            .await
    }

    pub async fn cleared_alerts(&self, actor: &Actor, paging: Paging) -> Result<Page<Alert>> {
        actor.require(Permission::Read)?;
        alerts()
            .then(sql!("WHERE cleared_at IS NOT NULL AND"))
            .then(visible_alerts(actor))
            .page(sql!("ORDER BY id DESC"), paging, &self.db)
            .await
    }

    /// Takes alerts out of everyone's count. One raised since the person's page was shown stays new.
    pub async fn mark_alerts_seen(&self, actor: &Actor, up_to_id: i64) -> Result<()> {
        actor.require(Permission::MoveCredit)?;
        sql!("UPDATE alerts SET seen_by = ?, cleared_at = CASE WHEN", actor.name())
            .then(sql!(OutcomeNews::ENDS_WHEN_SEEN))
            .then(sql!("THEN ? END WHERE id <= ?", self.now(), up_to_id))
            .then(sql!("AND seen_by IS NULL AND cleared_at IS NULL AND"))
            .then(visible_alerts(actor))
            .run(&self.db)
            .await
            .map(drop)
    }
}
