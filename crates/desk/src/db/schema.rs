//! What the migrations make, as read from a scratch database that they have run on. So there is no
//! list to keep, and other people's tables in a shared PostgreSQL schema are never taken for ours.

use anyhow::{Context, Result};
use rusqlite::{Connection, Params};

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
        tokio::task::spawn_blocking(move || Self::read(version)).await?
    }

    fn read(version: usize) -> Result<Self> {
        let scratch = Connection::open_in_memory()?;
        for number in 1..=version {
            let script = migrate::script(number, Dialect::Sqlite).context("no such schema")?;
            scratch.execute_batch(&script)?;
        }
        let names = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY name";
        let tables =
            texts(&scratch, names, [])?.into_iter().map(|name| Table::read(name, &scratch));
        Ok(Self { version, tables: parents_first(tables.collect::<Result<_>>()?)? })
    }

    pub(crate) fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name == name)
    }
}

impl Table {
    fn read(name: String, scratch: &Connection) -> Result<Self> {
        let columns: Vec<(String, String, bool)> = scratch
            .prepare("SELECT name, type, pk > 0 FROM pragma_table_info(?) ORDER BY cid")?
            .query_map([&name], |row| row.try_into())?
            .collect::<Result<_, _>>()?;
        let parents = texts(scratch, r#"SELECT "table" FROM pragma_foreign_key_list(?)"#, [&name])?;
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

fn texts(scratch: &Connection, query: &str, values: impl Params) -> Result<Vec<String>> {
    Ok(scratch.prepare(query)?.query_map(values, |row| row.get(0))?.collect::<Result<_, _>>()?)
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
