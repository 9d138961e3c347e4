//! An archived connection can be read, and syncs, sends and issues nothing.

use model::Permission;

use super::{Connection, identity::settle_twin_anew};
use crate::{
    Desk, Result,
    access::Actor,
    audit::{Action, Entry},
    db::{Tx, sql},
};

const NOT_EMAILED: &str = "its connection was archived before it was sent";

impl Desk {
    /// What waits is called off. An allocation that is on its way is still followed to its end.
    pub async fn archive_connection(&self, actor: &Actor, name: &str) -> Result<()> {
        self.set_archived(actor, name, true).await
    }

    /// It comes back as a twin, if another connection has taken up its account meanwhile.
    pub async fn unarchive_connection(&self, actor: &Actor, name: &str) -> Result<()> {
        self.set_archived(actor, name, false).await
    }

    async fn set_archived(&self, actor: &Actor, name: &str, is_archived: bool) -> Result<()> {
        actor.require(Permission::ManageConnections)?;
        actor.require_confirmed()?;
        let connection = self.any_connection(actor, name).await?;
        let mut tx = self.db.write().await?;
        let was =
            if is_archived { "AND archived_at IS NULL" } else { "AND archived_at IS NOT NULL" };
        let at = is_archived.then(|| self.now());
        let change = sql!("UPDATE connections SET archived_at = ? WHERE id = ?", at, connection.id);
        if change.then(sql!(was)).run(&mut tx).await? == 0 {
            return Ok(());
        }
        let action = if is_archived {
            Box::pin(self.call_off_work(actor, connection.id, &mut tx)).await?;
            release_twins(&connection, &mut tx).await?;
            Action::ConnectionArchived
        } else {
            settle_twin_anew(connection.id, &mut tx).await?;
            Action::ConnectionUnarchived
        };
        self.audit(&mut tx, Entry::by(actor, action, &connection.name)).await?;
        tx.commit().await
    }

    async fn call_off_work(&self, actor: &Actor, connection_id: i64, tx: &mut Tx) -> Result<()> {
        self.close_waiting_approvals(actor, Some(connection_id), tx).await?;
        self.cancel_queued_on(actor, connection_id, tx).await?;
        crate::statements::call_off_mail(Some(connection_id), NOT_EMAILED, tx).await?;
        let forget =
            sql!("UPDATE sync_runs SET failure = NULL WHERE connection_id = ?", connection_id);
        forget.run(tx).await.map(drop)
    }
}

/// Of those that gave way to `gone`, the oldest takes over.
pub(super) async fn release_twins(gone: &Connection, tx: &mut Tx) -> Result<()> {
    let twins = sql!("SELECT id FROM connections WHERE twin_of = ? ORDER BY id", gone.name);
    for id in twins.all::<i64>(&mut *tx).await? {
        settle_twin_anew(id, tx).await?;
        sql!("UPDATE sync_runs SET finished_at = NULL, failure = NULL WHERE connection_id = ?", id)
            .run(&mut *tx)
            .await?;
    }
    Ok(())
}
