use cloud::{Endpoint, Priority, tencent::partner::Partner};
use model::{Permission, Problem};

use crate::{
    Desk, Error, Missing, Result,
    access::Actor,
    db::{FromRow, Row, sql, stored_as_text},
    input::fold,
};

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
    strum::EnumIter,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Kind {
    TencentPartner,
}
stored_as_text!(Kind);
stored_as_text!(Endpoint);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Connection {
    pub(crate) id: i64,
    pub name: String,
    pub kind: Kind,
    /// Called in place of the vendor's own hosts.
    pub endpoint: Option<Endpoint>,
}

impl FromRow for Connection {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            name: row.get("name")?,
            kind: row.get("kind")?,
            endpoint: row.get("endpoint")?,
        })
    }
}

impl Desk {
    pub async fn connections(&self, actor: &Actor) -> Result<Vec<Connection>> {
        actor.require(Permission::Read)?;
        self.all_connections().await
    }

    /// Operations on a connection's data start here, so this is where reading it is authorised.
    pub async fn connection(&self, actor: &Actor, name: &str) -> Result<Connection> {
        actor.require(Permission::Read)?;
        let found = sql!("SELECT * FROM connections WHERE folded_name = ?", fold(name))
            .optional(&self.db)
            .await?;
        found.ok_or(Error::NotFound(Missing::Connection))
    }

    pub(crate) async fn all_connections(&self) -> Result<Vec<Connection>> {
        sql!("SELECT * FROM connections ORDER BY folded_name").all(&self.db).await
    }

    /// Reads the keys and endpoint afresh, so that a change to them takes effect at once.
    pub(crate) async fn partner(&self, connection_id: i64, priority: Priority) -> Result<Partner> {
        let stored =
            sql!("SELECT sealed_keys, endpoint FROM connections WHERE id = ?", connection_id);
        let (sealed, endpoint): (String, _) =
            stored.optional(&self.db).await?.ok_or(Error::NotFound(Missing::Connection))?;
        Ok(Partner::new(
            self.transport.clone(),
            self.open_keys(connection_id, &sealed)?,
            endpoint,
            priority,
        ))
    }
}

/// Blank means the vendor's own hosts.
pub(super) fn read_endpoint(typed: &str) -> std::result::Result<Option<Endpoint>, Problem> {
    Some(typed.trim()).filter(|text| !text.is_empty()).map(str::parse).transpose()
}
