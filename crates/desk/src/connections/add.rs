use model::{Permission, Problem};

use super::{Connection, Kind, TypedKeys, TypedRoute, describe_route};
use crate::{
    Desk, Error, Result,
    access::Actor,
    audit::{Action, Entry},
    db::sql,
    input::{self, Checks, fold},
};

pub struct NewConnection {
    pub name: String,
    pub kind: Kind,
    pub route: TypedRoute,
    pub keys: TypedKeys,
}

impl Desk {
    /// Stores the connection without calling the vendor. Its first sync shows whether it is a twin.
    pub async fn add_connection(&self, actor: &Actor, new: NewConnection) -> Result<Connection> {
        actor.require(Permission::ManageConnections)?;
        actor.require_confirmed()?;
        let mut checks = Checks::default();
        let name = checks.field("name", input::name(&new.name));
        let keys = new.keys.check(&mut checks);
        let route = new.route.check(new.kind, &mut checks);
        let (Some(name), Some(keys), Some(route)) = (name, keys, route) else {
            return Err(checks.into_error());
        };

        let mut tx = self.db.write().await?;
        let insert = sql!(
            "INSERT INTO connections (name, folded_name, kind, endpoint, root_domain, signature, sealed_keys, created_at)
             VALUES (?, ?, ?, ?, ?, ?, '', ?) ON CONFLICT (folded_name) DO NOTHING RETURNING *",
            name,
            fold(&name),
            new.kind,
            route.endpoint,
            route.root_domain,
            route.signature,
            self.now(),
        );
        let connection: Connection =
            insert.optional(&mut tx).await?.ok_or(Error::invalid("name", Problem::NameTaken))?;
        self.refuse_key_in_use(connection.id, (new.kind, &route), &keys, &mut tx).await?;
        // Sealed second, because the seal is bound to the row's id.
        self.store_keys(connection.id, keys, &mut tx).await?;
        let new_value = describe_route(&route);
        self.audit(
            &mut tx,
            Entry { new_value, ..Entry::by(actor, Action::ConnectionAdded, &name) },
        )
        .await?;
        tx.commit().await?;
        Ok(connection)
    }
}
