//! Statements whose text can only come from literals, and whose values are always bound.

use std::fmt::Write;

use anyhow::Context;
use futures::{Stream, StreamExt, TryStreamExt};
use model::{Cash, Page, Paging};
use sqlx::{
    Any, AssertSqlSafe, Row as _, ValueRef,
    any::{AnyArguments, AnyRow, AnyTypeInfoKind},
    query::Query,
};

use super::{Cell, Db, Dialect, FromValue, Tx, Value};
use crate::Result;

/// `sql!("SELECT … WHERE id = ?", id)`
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::db::Sql::new($text, vec![$($crate::db::ToValue::to_value(&$value)),*])
    };
}
pub(crate) use sql;

/// A longer statement is a list of rows, whose length differs each time. Kept prepared, each
/// length would hold up to a megabyte on every connection.
const MAX_VALUES_KEPT_PREPARED: usize = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Sql {
    text: String,
    values: Vec<Value>,
}

/// Where a statement runs.
pub(crate) enum Target<'a> {
    Pool(&'a Db),
    Tx(&'a mut Tx),
}

impl<'a> From<&'a Db> for Target<'a> {
    fn from(db: &'a Db) -> Self {
        Self::Pool(db)
    }
}

impl<'a> From<&'a mut Tx> for Target<'a> {
    fn from(tx: &'a mut Tx) -> Self {
        Self::Tx(tx)
    }
}

/// Lets a function run several statements wherever its caller says.
impl<'a> From<&'a mut Target<'_>> for Target<'a> {
    fn from(target: &'a mut Target<'_>) -> Self {
        match target {
            Target::Pool(db) => Self::Pool(db),
            Target::Tx(tx) => Self::Tx(tx),
        }
    }
}

pub(crate) struct Row(AnyRow);

impl Row {
    pub(crate) fn get<T: FromValue>(&self, column: &str) -> Result<T> {
        self.at(sqlx::Column::ordinal(self.0.try_column(column)?))
    }

    /// Minor units of the row's `currency`. A null is zero.
    pub(crate) fn cash(&self, column: &str) -> Result<Cash> {
        let minor_units = self.get::<Option<i64>>(column)?.unwrap_or_default();
        Ok(Cash { minor_units, currency: self.get("currency")? })
    }

    pub(super) fn cells(&self) -> Result<Vec<Cell>> {
        let cell = |index| {
            Ok(match self.value_at(index)? {
                Value::Integer(integer) => integer.map_or(Cell::Null, Cell::Integer),
                Value::Text(text) => text.map_or(Cell::Null, Cell::Text),
            })
        };
        (0..self.0.len()).map(cell).collect()
    }

    fn at<T: FromValue>(&self, index: usize) -> Result<T> {
        Ok(T::from_value(self.value_at(index)?)
            .with_context(|| format!("cannot read {:?}", self.0.columns().get(index)))?)
    }

    fn value_at(&self, index: usize) -> Result<Value> {
        Ok(match self.0.try_get_raw(index)?.type_info().kind() {
            AnyTypeInfoKind::Text => Value::Text(self.0.try_get(index)?),
            _ => Value::Integer(self.0.try_get(index)?),
        })
    }
}

pub(crate) trait FromRow: Sized + Send {
    fn from_row(row: &Row) -> Result<Self>;
}

impl<T: FromValue + Send> FromRow for T {
    fn from_row(row: &Row) -> Result<Self> {
        row.at(0)
    }
}

impl<A: FromValue + Send, B: FromValue + Send> FromRow for (A, B) {
    fn from_row(row: &Row) -> Result<Self> {
        Ok((row.at(0)?, row.at(1)?))
    }
}

impl Sql {
    pub(crate) fn new(text: &'static str, values: Vec<Value>) -> Self {
        Self { text: text.to_owned(), values }
    }

    /// Of a table or column, from the schema and never from input.
    pub(crate) fn name(name: &str) -> Self {
        Self { text: format!("\"{}\"", name.replace('"', "\"\"")), values: Vec::new() }
    }

    pub(crate) fn then(mut self, more: Self) -> Self {
        self.text.push(' ');
        self.text.push_str(&more.text);
        self.values.extend(more.values);
        self
    }

    /// Appends `items` with commas between them.
    pub(crate) fn then_list(self, items: impl IntoIterator<Item = Self>) -> Self {
        let mut items = items.into_iter();
        let start = items.next().into_iter().fold(self, Self::then);
        items.fold(start, |list, item| list.then(sql!(",")).then(item))
    }

    /// Returns how many rows changed.
    pub(crate) async fn run<'a>(self, target: impl Into<Target<'a>>) -> Result<u64> {
        let outcome = match target.into() {
            Target::Pool(db) => self.into_query(db.dialect).execute(&db.pool).await,
            Target::Tx(tx) => self.into_query(tx.dialect).execute(&mut *tx.open).await,
        };
        Ok(outcome?.rows_affected())
    }

    pub(crate) async fn all<'a, T: FromRow>(self, target: impl Into<Target<'a>>) -> Result<Vec<T>> {
        match target.into() {
            Target::Pool(db) => self.stream(db).try_collect().await,
            Target::Tx(tx) => self.stream_in(tx).try_collect().await,
        }
    }

    /// The rows as they stood when it began, without holding them all. It takes up a connection.
    pub(crate) fn stream<T: FromRow>(self, db: &Db) -> impl Stream<Item = Result<T>> {
        self.into_query(db.dialect).fetch(&db.pool).map(|row| T::from_row(&Row(row?)))
    }

    pub(super) fn stream_in<T: FromRow>(self, tx: &mut Tx) -> impl Stream<Item = Result<T>> {
        self.into_query(tx.dialect).fetch(&mut *tx.open).map(|row| T::from_row(&Row(row?)))
    }

    pub(crate) async fn optional<'a, T: FromRow>(
        self,
        target: impl Into<Target<'a>>,
    ) -> Result<Option<T>> {
        Ok(self.all(target).await?.into_iter().next())
    }

    pub(crate) async fn one<'a, T: FromRow>(self, target: impl Into<Target<'a>>) -> Result<T> {
        Ok(self.optional(target).await?.context("a query returned no row")?)
    }

    /// Whether this `SELECT` finds any row.
    pub(crate) async fn exists<'a>(self, target: impl Into<Target<'a>>) -> Result<bool> {
        Ok(self.then(sql!("LIMIT 1")).optional::<i64>(target).await?.is_some())
    }

    /// How many rows this `SELECT` finds.
    pub(crate) async fn count(self, db: &Db) -> Result<i64> {
        sql!("SELECT COUNT(*) FROM (").then(self).then(sql!(") AS found")).one(db).await
    }

    /// One page of this `SELECT`, in the given `ORDER BY`.
    pub(crate) async fn page<T: FromRow>(
        self,
        order: Self,
        paging: Paging,
        db: &Db,
    ) -> Result<Page<T>> {
        let slice = sql!("LIMIT ? OFFSET ?", paging.limit(), paging.offset());
        let items = self.clone().then(order).then(slice).all(db).await?;
        let found = i64::try_from(items.len()).unwrap_or(i64::MAX);
        let is_all = paging.offset() == 0 && found < paging.limit();
        Ok(Page { items, total: if is_all { found } else { self.count(db).await? }, paging })
    }

    fn into_query(self, dialect: Dialect) -> Query<'static, Any, AnyArguments> {
        // SQLite reads numbered placeholders too, but in quadratic time.
        let text = if dialect == Dialect::Postgres { numbered(&self.text) } else { self.text };
        let query = sqlx::query(AssertSqlSafe(text))
            .persistent(self.values.len() <= MAX_VALUES_KEPT_PREPARED);
        self.values.into_iter().fold(query, |query, value| match value {
            Value::Integer(integer) => query.bind(integer),
            Value::Text(text) => query.bind(text),
        })
    }
}

/// `?` becomes `$1`, `$2` and so on.
fn numbered(text: &str) -> String {
    let mut numbered = String::with_capacity(text.len());
    for (index, piece) in text.split('?').enumerate() {
        if index > 0 {
            let _ = write!(numbered, "${index}");
        }
        numbered.push_str(piece);
    }
    numbered
}
