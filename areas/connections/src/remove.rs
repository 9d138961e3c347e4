use access::prelude::*;

use crate::{ConnectionDesk, ConnectionProblem, Dependants, archive::release_twins};

impl ConnectionDesk {
    /// Whether it has moved credit or issued an invoice, and so can only be archived.
    pub async fn has_records(&self, actor: &Actor, name: &str) -> Result<bool> {
        records_of(self.any_connection(actor, name).await?.id).exists(&self.db).await
    }

    /// Deletes the keys and the mirror.
    pub async fn remove_connection(
        &self,
        actor: &Actor,
        name: &str,
        dependants: &dyn Dependants,
    ) -> Result<()> {
        actor.require(Permission::ManageConnections)?;
        actor.require_confirmed()?;
        let connection = self.any_connection(actor, name).await?;
        let mut tx = self.db.write().await?;
        if records_of(connection.id).exists(&mut tx).await? {
            return Err(Error::refused(ConnectionProblem::ConnectionHasRecords));
        }
        sql!("DELETE FROM connections WHERE id = ?", connection.id).run(&mut tx).await?;
        dependants.tidy_after_removal(&mut tx).await?;
        release_twins(&connection, &mut tx).await?;
        self.access
            .audit(&mut tx, Entry::by(actor, Action::ConnectionRemoved, &connection.name))
            .await?;
        tx.commit().await
    }
}

fn records_of(connection_id: i64) -> Sql {
    sql!(
        "SELECT ordinal FROM allocations WHERE connection_id = ?
         UNION ALL SELECT uin FROM invoice_accounts WHERE connection_id = ?",
        connection_id,
        connection_id
    )
}
