//! Statements whose text can only come from literals, and whose values are always bound.

use anyhow::Context;
use futures::{
    FutureExt, StreamExt, TryFutureExt, TryStreamExt, future::BoxFuture, stream::BoxStream,
};
use model::{Page, Paging};

use super::{Db, FromRow, Open, Pool, ROWS_PER_INSERT, Tx, Value, postgres, sqlite};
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
    pub(super) text: String,
    pub(super) values: Vec<Value>,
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
        self.run_on(target.into()).await
    }

    /// Runs this `INSERT … VALUES` for any number of rows, each in its brackets.
    pub(crate) async fn for_rows(self, rows: Vec<Self>, tx: &mut Tx) -> Result<()> {
        let mut rows = rows.into_iter();
        loop {
            let some = Vec::from_iter(rows.by_ref().take(ROWS_PER_INSERT));
            match &tx.open {
                _ if some.is_empty() => return Ok(()),
                // It has no round trips to save, and would prepare a long statement each time.
                Open::Sqlite(session) => {
                    self.trace();
                    let each = some.into_iter().map(|row| self.clone().then(row)).collect();
                    session.run(each).await?
                }
                Open::Postgres(_) => self.clone().then_list(some).run(&mut *tx).await?,
            };
        }
    }

    pub(crate) async fn all<'a, T: FromRow>(self, target: impl Into<Target<'a>>) -> Result<Vec<T>> {
        self.all_on(target.into()).await
    }

    /// The rows as they stood when it began, without holding them all. It takes up a connection.
    pub(crate) fn stream<'a, T: FromRow>(
        self,
        target: impl Into<Target<'a>>,
    ) -> BoxStream<'a, Result<T>> {
        match self.driver(target.into()) {
            Driver::SqlitePool(pool) => {
                pool.session().map_ok(|session| session.stream(self)).try_flatten_stream().boxed()
            }
            Driver::SqliteTx(session) => session.clone().stream(self).boxed(),
            Driver::PostgresPool(pool) => postgres::stream(self, pool).boxed(),
            Driver::PostgresTx(connection) => postgres::stream(self, connection).boxed(),
        }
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

    pub(super) fn is_worth_keeping_prepared(&self) -> bool {
        self.values.len() <= MAX_VALUES_KEPT_PREPARED
    }

    /// So it may be cut short, and run again.
    pub(super) fn only_reads(&self) -> bool {
        self.text.trim_start().starts_with("SELECT")
    }

    // These two are boxed, or both drivers would be a part of every caller's future.
    fn run_on(self, target: Target<'_>) -> BoxFuture<'_, Result<u64>> {
        match self.driver(target) {
            Driver::SqlitePool(pool) => {
                async { pool.session().await?.run(vec![self]).await }.boxed()
            }
            Driver::SqliteTx(session) => session.run(vec![self]).boxed(),
            Driver::PostgresPool(pool) => postgres::run(self, pool).boxed(),
            Driver::PostgresTx(connection) => postgres::run(self, connection).boxed(),
        }
    }

    fn all_on<T: FromRow>(self, target: Target<'_>) -> BoxFuture<'_, Result<Vec<T>>> {
        match self.driver(target) {
            Driver::SqlitePool(pool) => async { pool.session().await?.all(self).await }.boxed(),
            Driver::SqliteTx(session) => session.all(self).boxed(),
            Driver::PostgresPool(pool) => postgres::stream(self, pool).try_collect().boxed(),
            Driver::PostgresTx(connection) => {
                postgres::stream(self, connection).try_collect().boxed()
            }
        }
    }

    fn trace(&self) {
        tracing::trace!(target: "statements", "{}", self.text);
    }

    fn driver<'a>(&self, target: Target<'a>) -> Driver<'a> {
        self.trace();
        match target {
            Target::Pool(Db { pool: Pool::Sqlite(pool), .. }) => Driver::SqlitePool(pool),
            Target::Pool(Db { pool: Pool::Postgres(pool), .. }) => Driver::PostgresPool(pool),
            Target::Tx(Tx { open: Open::Sqlite(session), .. }) => Driver::SqliteTx(session),
            Target::Tx(Tx { open: Open::Postgres(open), .. }) => Driver::PostgresTx(open),
        }
    }
}

enum Driver<'a> {
    SqlitePool(&'a sqlite::Pool),
    SqliteTx(&'a sqlite::Session),
    PostgresPool(&'a sqlx::PgPool),
    PostgresTx(&'a mut sqlx::PgConnection),
}
