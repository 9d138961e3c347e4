//! An archived connection can be read, and syncs, sends and issues nothing.

use access::prelude::*;

use crate::{Connection, ConnectionDesk, Dependants, identity::settle_twin_anew};

impl ConnectionDesk {
    /// What waits is called off. An allocation that is on its way is still followed to its end.
    pub async fn archive_connection(
        &self,
        actor: &Actor,
        name: &str,
        dependants: &dyn Dependants,
    ) -> Result<()> {
        let Some((connection, mut tx)) = self.set_archived(actor, name, true).await? else {
            return Ok(());
        };
        dependants.call_off_work(actor, connection.id, &mut tx).await?;
        let forget =
            sql!("UPDATE sync_runs SET failure = NULL WHERE connection_id = ?", connection.id);
        forget.run(&mut tx).await?;
        release_twins(&connection, &mut tx).await?;
        self.access
            .audit(&mut tx, Entry::by(actor, Action::ConnectionArchived, &connection.name))
            .await?;
        tx.commit().await
    }

    /// It comes back as a twin, if another connection has taken up its account meanwhile.
    pub async fn unarchive_connection(&self, actor: &Actor, name: &str) -> Result<()> {
        let Some((connection, mut tx)) = self.set_archived(actor, name, false).await? else {
            return Ok(());
        };
        settle_twin_anew(connection.id, &mut tx).await?;
        self.access
            .audit(&mut tx, Entry::by(actor, Action::ConnectionUnarchived, &connection.name))
            .await?;
        tx.commit().await
    }

    /// `None` if it is so already.
    async fn set_archived(
        &self,
        actor: &Actor,
        name: &str,
        is_archived: bool,
    ) -> Result<Option<(Connection, Tx)>> {
        actor.require(Permission::ManageConnections)?;
        actor.require_confirmed()?;
        let connection = self.any_connection(actor, name).await?;
        let mut tx = self.db.write().await?;
        let was =
            if is_archived { "AND archived_at IS NULL" } else { "AND archived_at IS NOT NULL" };
        let at = is_archived.then(|| self.now());
        let change = sql!("UPDATE connections SET archived_at = ? WHERE id = ?", at, connection.id);
        Ok((change.then(sql!(was)).run(&mut tx).await? == 1).then_some((connection, tx)))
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
