use access::prelude::*;
use cloud::{Access, Keys, Priority, Route, tencent::partner::Partner};
use model::Cause;
use platform::{input::fold, text::sort_key};

use crate::{ConnectionDesk, ConnectionProblem, Feature, Kind, route::route_in, unused};

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Connection {
    pub id: i64,
    pub name: String,
    pub kind: Kind,
    #[row(with = "route_in")]
    pub route: Route,
    #[row(is_set = "archived_at")]
    pub is_archived: bool,
    /// The name of another that already serves the same vendor account.
    pub twin_of: Option<String>,
}

tokio::task_local! {
    static KNOWN: Vec<Connection>;
}

/// A page calls many operations and changes no connection, so those are read once for all. A task
/// that it spawns reads them afresh.
pub fn knowing<F: Future>(
    connections: Vec<Connection>,
    page: F,
) -> impl Future<Output = F::Output> {
    KNOWN.scope(connections, page)
}

impl ConnectionDesk {
    /// Of every kind, partners first and those out of use last.
    pub async fn connections(&self, actor: &Actor) -> Result<Vec<Connection>> {
        actor.require(Permission::Read)?;
        let mut connections = match KNOWN.try_with(Vec::clone) {
            Ok(known) => known,
            Err(_) => self.all_connections().await?,
        };
        connections.retain(|connection| actor.reaches(connection.id));
        Ok(connections)
    }

    /// A partner's connection. Operations on customers, credit and their bills start here, so this
    /// is where reading them is authorised, and where a connection of another kind is refused.
    pub async fn connection(&self, actor: &Actor, name: &str) -> Result<Connection> {
        self.connection_for(actor, name, Feature::Reselling).await
    }

    pub async fn connection_for(
        &self,
        actor: &Actor,
        name: &str,
        feature: Feature,
    ) -> Result<Connection> {
        let connection = self.any_connection(actor, name).await?;
        connection
            .kind
            .supports(feature)
            .then_some(connection)
            .ok_or(Error::refused(ConnectionProblem::WrongKind))
    }

    pub async fn any_connection(&self, actor: &Actor, name: &str) -> Result<Connection> {
        let name = fold(name);
        let found = self.connections(actor).await?.into_iter().find(|one| fold(&one.name) == name);
        found.ok_or(Error::not_found(ConnectionProblem::NoSuchConnection))
    }

    /// For background work, so none that is archived.
    pub async fn connections_with(&self, feature: Feature) -> Result<Vec<Connection>> {
        let mut connections = self.all_connections().await?;
        connections
            .retain(|connection| connection.kind.supports(feature) && !connection.is_archived);
        Ok(connections)
    }

    pub async fn all_connections(&self) -> Result<Vec<Connection>> {
        let mut connections: Vec<Connection> =
            sql!("SELECT * FROM connections ORDER BY folded_name").all(&self.db).await?;
        connections.sort_by_cached_key(|connection| {
            (connection.obstacle().is_some(), connection.kind, sort_key(&connection.name))
        });
        Ok(connections)
    }

    pub async fn partner(&self, connection_id: i64, priority: Priority) -> Result<Partner> {
        self.access(connection_id, priority).await.map(Partner::new)
    }

    /// Reads the keys and the route afresh, so that a change to them takes effect at once.
    pub async fn access(&self, connection_id: i64, priority: Priority) -> Result<Access> {
        let stored = self.stored(connection_id).await?;
        match stored.connection {
            Connection { is_archived: true, .. } => Err(unused(Cause::Archived)),
            Connection { twin_of: Some(_), .. } => Err(unused(Cause::Twin)),
            _ => self.checked_access(stored, priority).await,
        }
    }

    /// Also of one that is out of use: to learn whether it still is a twin, or what became of an
    /// allocation that it sent before.
    pub async fn partner_to_ask(&self, connection_id: i64, priority: Priority) -> Result<Partner> {
        self.checked_access(self.stored(connection_id).await?, priority).await.map(Partner::new)
    }

    pub async fn stored_keys(&self, connection_id: i64) -> Result<Keys> {
        Ok(self.open_keys(connection_id, &self.stored(connection_id).await?.sealed_keys)?)
    }

    async fn checked_access(&self, stored: Stored, priority: Priority) -> Result<Access> {
        let Connection { id, route, .. } = stored.connection.clone();
        let keys = self.open_keys(id, &stored.sealed_keys)?;
        let access = Access { transport: self.transport.clone(), keys, route, priority };
        if stored.is_key_unchecked {
            Box::pin(self.check_new_key(&stored, &access)).await?;
        }
        Ok(access)
    }

    async fn stored(&self, connection_id: i64) -> Result<Stored> {
        let stored = sql!("SELECT * FROM connections WHERE id = ?", connection_id);
        stored
            .optional(&self.db)
            .await?
            .ok_or(Error::not_found(ConnectionProblem::NoSuchConnection))
    }
}

#[derive(FromRow)]
pub(super) struct Stored {
    #[row(flatten)]
    pub(super) connection: Connection,
    pub(super) sealed_keys: String,
    is_key_unchecked: bool,
}
