//! What the migrations make, as read from a scratch database that they have run on. So there is no
//! list to keep, and other people's tables in a shared PostgreSQL schema are never taken for ours.

use anyhow::{Context, Result};
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};

use super::{Dialect, Sql, migrate, sql};

pub(crate) struct Schema {
    pub(crate) version: usize,
    /// Each comes after those that it refers to.
    pub(crate) tables: Vec<Table>,
}

pub(crate) struct Table {
    pub(crate) name: String,
    pub(crate) columns: Vec<Column>,
    /// The column that the database numbers.
    pub(super) identity: Option<String>,
    parents: Vec<String>,
}

pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) is_text: bool,
}

impl Schema {
    pub(crate) async fn current() -> Result<Self> {
        Self::of_version(migrate::CURRENT_VERSION).await
    }

    pub(crate) async fn of_version(version: usize) -> Result<Self> {
        let mut scratch = SqliteConnection::connect("sqlite::memory:").await?;
        for number in 1..=version {
            let script = migrate::script(number, Dialect::Sqlite).context("no such schema")?;
            sqlx::raw_sql(AssertSqlSafe(script)).execute(&mut scratch).await?;
        }
        let names = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY name";
        let mut tables = Vec::new();
        for name in sqlx::query_scalar(names).fetch_all(&mut scratch).await? {
            tables.push(Table::read(name, &mut scratch).await?);
        }
        scratch.close().await?;
        Ok(Self { version, tables: parents_first(tables)? })
    }

    pub(crate) fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name == name)
    }
}

impl Table {
    async fn read(name: String, scratch: &mut SqliteConnection) -> Result<Self> {
        let columns: Vec<(String, String, bool)> =
            sqlx::query_as("SELECT name, type, pk > 0 FROM pragma_table_info(?) ORDER BY cid")
                .bind(&name)
                .fetch_all(&mut *scratch)
                .await?;
        let parents = sqlx::query_scalar(r#"SELECT "table" FROM pragma_foreign_key_list(?)"#)
            .bind(&name)
            .fetch_all(scratch)
            .await?;
        let identity = columns.iter().find(|(_, kind, is_key)| *is_key && kind == "INTEGER");
        let identity = identity.map(|(name, ..)| name.clone());
        let columns =
            columns.into_iter().map(|(name, kind, _)| Column { name, is_text: kind == "TEXT" });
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
