use access::prelude::*;
use platform::input::fold;

use crate::{
    Connection, ConnectionDesk, Kind, TypedKeys, TypedRoute, describe_route, route::stored_route,
};

pub struct NewConnection {
    pub name: String,
    pub kind: Kind,
    pub route: TypedRoute,
    pub keys: TypedKeys,
}

impl ConnectionDesk {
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
            "INSERT INTO connections (name, folded_name, kind, created_at, sealed_keys, endpoint, root_domain, signature)
             VALUES (?, ?, ?, ?, '',",
            name,
            fold(&name),
            new.kind,
            self.now(),
        );
        let unless_taken = sql!(") ON CONFLICT (folded_name) DO NOTHING RETURNING *");
        let insert = insert.then(stored_route(&route)).then(unless_taken);
        let connection: Connection =
            insert.optional(&mut tx).await?.ok_or(Error::invalid("name", Problem::NameTaken))?;
        self.refuse_key_in_use(connection.id, (new.kind, &route), &keys, &mut tx).await?;
        // Sealed second, because the seal is bound to the row's id.
        self.store_keys(connection.id, keys, &mut tx).await?;
        let new_value = describe_route(&route);
        self.access
            .audit(&mut tx, Entry { new_value, ..Entry::by(actor, Action::ConnectionAdded, &name) })
            .await?;
        tx.commit().await?;
        Ok(connection)
    }
}
