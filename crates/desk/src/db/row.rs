//! A row of either database, and the types that are read from one.

use anyhow::Context;
use model::Cash;
use sqlx::{Column, Row as _, postgres::PgRow};

use super::{Cell, FromValue, Value, postgres, sqlite};
use crate::Result;

pub(crate) struct Row<'a>(Source<'a>);

enum Source<'a> {
    Sqlite(sqlite::Row<'a>),
    Postgres(&'a PgRow),
}

impl<'a> Row<'a> {
    pub(super) fn sqlite(row: sqlite::Row<'a>) -> Self {
        Self(Source::Sqlite(row))
    }

    pub(super) fn postgres(row: &'a PgRow) -> Self {
        Self(Source::Postgres(row))
    }

    /// Of two columns with one name, the later.
    pub(crate) fn get<T: FromValue>(&self, column: &str) -> Result<T> {
        self.at(self.position(column)?)
    }

    /// Minor units of the row's `currency`. A null is zero.
    pub(crate) fn cash(&self, column: &str) -> Result<Cash> {
        let minor_units = self.get::<Option<i64>>(column)?.unwrap_or_default();
        Ok(Cash { minor_units, currency: self.get("currency")? })
    }

    pub(super) fn cells(&self) -> Result<Vec<Cell>> {
        let cell = |index| {
            Ok(match self.value(index).ok_or_else(|| self.unreadable(index))? {
                Value::Integer(integer) => integer.map_or(Cell::Null, Cell::Integer),
                Value::Text(text) => text.map_or(Cell::Null, Cell::Text),
            })
        };
        (0..self.width()).map(cell).collect()
    }

    fn at<T: FromValue>(&self, index: usize) -> Result<T> {
        self.value(index).and_then(T::from_value).ok_or_else(|| self.unreadable(index))
    }

    fn position(&self, column: &str) -> Result<usize> {
        let position = match &self.0 {
            Source::Sqlite(row) => row.names().iter().rposition(|name| name == column),
            Source::Postgres(row) => postgres::position(row, column),
        };
        Ok(position.with_context(|| format!("there is no column {column}"))?)
    }

    fn value(&self, index: usize) -> Option<Value> {
        match &self.0 {
            Source::Sqlite(row) => row.value(index),
            Source::Postgres(row) => postgres::value(row, index),
        }
    }

    fn width(&self) -> usize {
        match &self.0 {
            Source::Sqlite(row) => row.names().len(),
            Source::Postgres(row) => row.len(),
        }
    }

    fn unreadable(&self, index: usize) -> crate::Error {
        let name = match &self.0 {
            Source::Sqlite(row) => row.names().get(index).map(String::as_str),
            Source::Postgres(row) => row.columns().get(index).map(Column::name),
        };
        anyhow::anyhow!("cannot read the column {}", name.unwrap_or("that is missing")).into()
    }
}

pub(crate) trait FromRow: Sized + Send + 'static {
    fn from_row(row: &Row) -> Result<Self>;
}

impl<T: FromValue + Send + 'static> FromRow for T {
    fn from_row(row: &Row) -> Result<Self> {
        row.at(0)
    }
}

impl<A: FromValue + Send + 'static, B: FromValue + Send + 'static> FromRow for (A, B) {
    fn from_row(row: &Row) -> Result<Self> {
        Ok((row.at(0)?, row.at(1)?))
    }
}
