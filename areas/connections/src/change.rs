use std::time::Duration;

use access::prelude::*;
use cloud::{Access, Keys, Priority, Route};
use platform::Marked;
use tokio::time::timeout;

use crate::{
    Connection, ConnectionDesk, ConnectionProblem, Dependants, Kind, TypedKeys, TypedRoute,
    describe_route, route::stored_route,
};

const PATIENCE: Duration = Duration::from_secs(8);

impl ConnectionDesk {
    /// As [`Self::change_connection`], but it leaves the route as it is.
    pub async fn replace_keys(
        &self,
        actor: &Actor,
        name: &str,
        keys: &TypedKeys,
        dependants: &dyn Dependants,
    ) -> Result<()> {
        actor.require(Permission::ManageConnections)?;
        let mut checks = Checks::default();
        keys.check(&mut checks).ok_or_else(|| checks.into_error())?;
        let route = self.any_connection(actor, name).await?.route;
        self.change_connection(actor, name, &TypedRoute::from(&route), keys, dependants).await
    }

    /// Of all that [`Self::change_connection`] can replace.
    pub async fn connection_mark(&self, actor: &Actor, name: &str) -> Result<String> {
        actor.require(Permission::ManageConnections)?;
        Ok(route_and_keys(self.any_connection(actor, name).await?.id, &self.db).await?.mark())
    }

    /// Blank `keys` keep the stored ones. If the vendor does not say whose they are now, it is asked
    /// again at their first use.
    pub async fn change_connection(
        &self,
        actor: &Actor,
        name: &str,
        route: &TypedRoute,
        keys: &TypedKeys,
        dependants: &dyn Dependants,
    ) -> Result<()> {
        actor.require(Permission::ManageConnections)?;
        actor.require_confirmed()?;
        let connection = self.any_connection(actor, name).await?;
        let (route, keys) = check_change(connection.kind, route, keys)?;
        if (keys.is_some() || route != connection.route)
            && let Some(keys) = keys.clone().or(self.stored_keys(connection.id).await.ok())
        {
            let (transport, route) = (self.transport.clone(), route.clone());
            let access = Access { transport, keys, route, priority: Priority::Person };
            let verdict = timeout(PATIENCE, Box::pin(self.is_other_account(connection.id, access)));
            if matches!(verdict.await, Ok(Ok(true))) {
                return Err(Error::invalid("key_id", ConnectionProblem::KeyOfOtherPartner));
            }
        }
        self.store_change(actor, &connection, route, keys, dependants).await
    }

    async fn store_change(
        &self,
        actor: &Actor,
        connection: &Connection,
        route: Route,
        keys: Option<Keys>,
        dependants: &dyn Dependants,
    ) -> Result<()> {
        let is_other_account_possible = keys.is_some() || route != connection.route;

        let mut tx = self.db.write().await?;
        actor.require_unchanged(&route_and_keys(connection.id, &mut tx).await?)?;
        if route != connection.route {
            let update = sql!("UPDATE connections SET (endpoint, root_domain, signature) = (");
            update
                .then(stored_route(&route))
                .then(sql!(") WHERE id = ?", connection.id))
                .run(&mut tx)
                .await?;
            let [old_value, new_value] = [&connection.route, &route].map(describe_route);
            let entry = Entry::by(actor, Action::ConnectionChanged, &connection.name);
            self.access.audit(&mut tx, Entry { old_value, new_value, ..entry }).await?;
        }
        if let Some(keys) = keys {
            self.refuse_key_in_use(connection.id, (connection.kind, &route), &keys, &mut tx)
                .await?;
            self.store_keys(connection.id, keys, &mut tx).await?;
            self.access
                .audit(&mut tx, Entry::by(actor, Action::KeysReplaced, &connection.name))
                .await?;
        }
        if is_other_account_possible {
            // A twin that never held a customer may simply have been given the wrong key.
            let doubt = sql!(
                "UPDATE connections SET is_key_unchecked = 1, twin_of = CASE
                     WHEN EXISTS (SELECT 1 FROM customers WHERE connection_id = id) THEN twin_of END WHERE id = ?",
                connection.id
            );
            doubt.run(&mut tx).await?;
            sql!("DELETE FROM account_balances WHERE connection_id = ?", connection.id)
                .run(&mut tx)
                .await?;
            dependants.read_anew(connection.id, &mut tx).await?;
        }
        // What failed under the old settings should be tried again now, not after a pause.
        sql!("UPDATE sync_runs SET finished_at = NULL WHERE connection_id = ? AND failure IS NOT NULL", connection.id)
            .run(&mut tx)
            .await?;
        tx.commit().await
    }
}

pub async fn route_and_keys<'a>(id: i64, target: impl Into<Target<'a>>) -> Result<String> {
    let in_one_line = sql!(
        "SELECT COALESCE(endpoint, '') || ' ' || COALESCE(root_domain, '') || ' '
             || COALESCE(signature, '') || ' ' || sealed_keys FROM connections WHERE id = ?",
        id
    );
    in_one_line.one(target).await
}

pub(super) fn check_change(
    kind: Kind,
    route: &TypedRoute,
    keys: &TypedKeys,
) -> Result<(Route, Option<Keys>)> {
    let mut checks = Checks::default();
    let keys = if keys.is_blank() { Some(None) } else { keys.check(&mut checks).map(Some) };
    let route = route.check(kind, &mut checks);
    route.zip(keys).ok_or_else(|| checks.into_error())
}
