//! What the migrations make, as read from a scratch database that they have run on. So there is no
//! list to keep, and other people's tables in a shared PostgreSQL schema are never taken for ours.

use anyhow::Context;

use super::{Db, Dialect, FromRow, Sql, Tx, connect, sql};
use crate::Result;

pub struct Schema {
    pub version: usize,
    /// Each comes after those that it refers to.
    pub tables: Vec<Table>,
}

pub struct Table {
    pub name: String,
    pub columns: Vec<Column>,
    /// The column that the database numbers.
    pub(super) identity: Option<String>,
    parents: Vec<String>,
}

pub struct Column {
    pub name: String,
    pub is_text: bool,
}

#[derive(FromRow)]
struct Described {
    name: String,
    kind: String,
    is_key: bool,
}

impl Db {
    pub async fn schema(&self) -> Result<Schema> {
        self.schema_of_version(self.migrations.current()).await
    }

    pub async fn schema_of_version(&self, version: usize) -> Result<Schema> {
        let scratch = Self::of(connect::scratch().await?, Dialect::Sqlite, self.migrations);
        let (mut tx, mut tables) = (scratch.lock().await?, Vec::new());
        scratch.run_scripts(version, &mut tx).await?;
        let names = sql!(
            "SELECT name FROM sqlite_schema
             WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name <> 'schema_versions' ORDER BY name"
        );
        for name in names.all(&mut tx).await? {
            tables.push(Table::read(name, &mut tx).await?);
        }
        Ok(Schema { version, tables: parents_first(tables)? })
    }
}

impl Schema {
    pub fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name == name)
    }
}

impl Table {
    async fn read(name: String, scratch: &mut Tx) -> Result<Self> {
        let columns = sql!(
            "SELECT name, type AS kind, pk AS is_key FROM pragma_table_info(?) ORDER BY cid",
            name
        );
        let columns: Vec<Described> = columns.all(&mut *scratch).await?;
        let parents = sql!(r#"SELECT "table" FROM pragma_foreign_key_list(?)"#, name);
        let parents = parents.all(scratch).await?;
        let identity = columns.iter().find(|column| column.is_key && column.kind == "INTEGER");
        let identity = identity.map(|column| column.name.clone());
        let columns =
            columns.into_iter().map(|one| Column { name: one.name, is_text: one.kind == "TEXT" });
        Ok(Self { name, columns: columns.collect(), identity, parents })
    }

    /// `start`, and then the table's name.
    pub(super) fn after(&self, start: &'static str) -> Sql {
        sql!(start).then(Sql::name(&self.name))
    }
}

fn parents_first(mut left: Vec<Table>) -> Result<Vec<Table>> {
    let mut ordered: Vec<Table> = Vec::new();
    while !left.is_empty() {
        let is_ready = |table: &Table| {
            let mut others = table.parents.iter().filter(|parent| **parent != table.name);
            others.all(|parent| ordered.iter().any(|placed| placed.name == *parent))
        };
        let next =
            left.iter().position(is_ready).context("tables refer to each other in a circle")?;
        ordered.push(left.remove(next));
    }
    Ok(ordered)
}
