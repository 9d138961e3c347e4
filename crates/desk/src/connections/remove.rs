use model::{Permission, Problem};

use crate::{
    Desk, Error, Result,
    access::Actor,
    audit::{Action, Entry},
    db::sql,
};

impl Desk {
    /// Deletes the keys and the mirror. A connection that has moved credit or issued a statement
    /// stays, as its record.
    pub async fn remove_connection(&self, actor: &Actor, name: &str) -> Result<()> {
        actor.require(Permission::ManageConnections)?;
        actor.require_confirmed()?;
        let connection = self.any_connection(actor, name).await?;
        let mut tx = self.db.write().await?;
        if sql!("SELECT ordinal FROM allocations WHERE connection_id = ?", connection.id)
            .exists(&mut tx)
            .await?
        {
            return Err(Error::Refused(Problem::ConnectionHasAllocations));
        }
        if sql!("SELECT serial FROM statements WHERE connection_id = ?", connection.id)
            .exists(&mut tx)
            .await?
        {
            return Err(Error::Refused(Problem::ConnectionHasStatements));
        }
        sql!("DELETE FROM connections WHERE id = ?", connection.id).run(&mut tx).await?;
        self.audit(&mut tx, Entry::by(actor, Action::ConnectionRemoved, &connection.name)).await?;
        tx.commit().await
    }
}
