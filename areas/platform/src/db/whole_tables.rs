//! Reading and replacing tables as a whole, whatever they hold.

use futures::{Stream, TryStreamExt};
use serde::{Deserialize, Serialize};

use super::{Column, Db, Dialect, FromRow, Row, Schema, Sql, Table, Tx, sql};
use crate::Result;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Cell {
    Integer(i64),
    Text(String),
    Null,
}

struct Cells(Vec<Cell>);

impl FromRow for Cells {
    fn from_row(row: &Row) -> Result<Self> {
        row.cells().map(Self)
    }
}

impl Db {
    /// For reading only. It sees the database as at one moment, and holds up no writer.
    pub async fn snapshot(&self, schema: &Schema) -> Result<Tx> {
        let postgres = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
        let mut tx = self.begin(if self.is_sqlite() { "BEGIN" } else { postgres }).await?;
        if !self.is_sqlite() {
            // A table that a restore replaced meanwhile would read as empty.
            let lock = sql!("LOCK TABLE").then_list(names_of(schema));
            lock.then(sql!("IN ACCESS SHARE MODE")).run(&mut tx).await?;
        }
        self.refuse_newer(&mut tx).await?;
        Ok(tx)
    }

    /// Drops the tables of `current`, and makes those of `wanted`, empty.
    pub async fn start_afresh(&self, current: &Schema, wanted: &Schema, tx: &mut Tx) -> Result<()> {
        if self.is_sqlite() {
            for table in current.tables.iter().rev() {
                table.after("DROP TABLE").run(&mut *tx).await?;
            }
        } else {
            sql!("DROP TABLE").then_list(names_of(current)).run(&mut *tx).await?;
        }
        sql!("DELETE FROM schema_versions").run(&mut *tx).await?;
        self.run_scripts(wanted.version, tx).await.map(drop)
    }
}

fn names_of(schema: &Schema) -> impl Iterator<Item = Sql> {
    schema.tables.iter().map(|table| Sql::name(&table.name))
}

impl Table {
    pub async fn count(&self, tx: &mut Tx) -> Result<usize> {
        self.after("SELECT COUNT(*) FROM").one(tx).await
    }

    /// With their cells in the order of the columns.
    pub fn rows<'a>(&self, tx: &'a mut Tx) -> impl Stream<Item = Result<Vec<Cell>>> + use<'a> {
        let columns = self.columns.iter().map(|column| Sql::name(&column.name));
        let order = self.identity.iter().map(|id| sql!("ORDER BY").then(Sql::name(id)));
        let select = sql!("SELECT").then_list(columns).then(self.after("FROM")).then_list(order);
        select.stream(tx).map_ok(|Cells(cells)| cells)
    }

    pub async fn insert(&self, columns: &[&Column], rows: &[Vec<Cell>], tx: &mut Tx) -> Result<()> {
        let value = |(cell, column): (&Cell, &&Column)| match cell {
            Cell::Integer(integer) => sql!("?", integer),
            Cell::Text(text) => sql!("?", text),
            Cell::Null if column.is_text => sql!("?", None::<String>),
            Cell::Null => sql!("?", None::<i64>),
        };
        let values = |row: &Vec<Cell>| {
            sql!("(").then_list(row.iter().zip(columns).map(value)).then(sql!(")"))
        };
        self.after("INSERT INTO")
            .then(sql!("(").then_list(columns.iter().map(|column| Sql::name(&column.name))))
            .then(sql!(") VALUES"))
            .for_rows(rows.iter().map(values).collect(), tx)
            .await
    }

    /// The highest number that it has given out, even to a row that is gone. 0 if there is none.
    pub async fn last_id(&self, tx: &mut Tx) -> Result<i64> {
        let Some(identity) = &self.identity else { return Ok(0) };
        let counter = match tx.dialect {
            Dialect::Sqlite => {
                sql!("SELECT MAX(seq) FROM sqlite_sequence WHERE name = ?", self.name)
            }
            Dialect::Postgres => sql!(
                "SELECT pg_sequence_last_value(CAST(pg_get_serial_sequence(?, ?) AS regclass))",
                self.name,
                identity
            ),
        };
        let highest = sql!("SELECT MAX(").then(Sql::name(identity)).then(self.after(") FROM"));
        let counted: Option<i64> = counter.one(&mut *tx).await?;
        Ok(counted.max(highest.one(tx).await?).unwrap_or(0))
    }

    /// Makes new rows take numbers above `last_id`, and above all that it holds.
    pub async fn continue_ids_after(&self, last_id: i64, tx: &mut Tx) -> Result<()> {
        let last_id = last_id.max(self.last_id(tx).await?);
        let Some(identity) = self.identity.as_ref().filter(|_| last_id > 0) else { return Ok(()) };
        let set = if tx.dialect == Dialect::Sqlite {
            sql!("DELETE FROM sqlite_sequence WHERE name = ?", self.name).run(&mut *tx).await?;
            sql!("INSERT INTO sqlite_sequence (name, seq) VALUES (?, ?)", self.name, last_id)
        } else {
            sql!("SELECT setval(pg_get_serial_sequence(?, ?), ?)", self.name, identity, last_id)
        };
        set.run(tx).await.map(drop)
    }
}
