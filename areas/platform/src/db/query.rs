//! Statements whose text can only come from literals, and whose values are always bound.

use std::fmt::Write;

use anyhow::Context;
use futures::{StreamExt, TryStreamExt, future::BoxFuture, stream::BoxStream};
use model::{Page, Paging};
use sqlx::{
    Any, AssertSqlSafe, Either, Executor,
    any::{AnyArguments, AnyQueryResult, AnyRow},
    query::Query,
};

use super::{Db, Dialect, FromRow, ROWS_PER_INSERT, Row, Tx, Value};
use crate::Result;

/// `sql!("SELECT … WHERE id = ?", id)`
#[macro_export]
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::db::Sql::new($text, vec![$($crate::db::ToValue::to_value(&$value)),*])
    };
}

/// A longer statement is a list of rows, whose length differs each time. Kept prepared, each
/// length would hold up to a megabyte on every connection.
const MAX_VALUES_KEPT_PREPARED: usize = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sql {
    text: String,
    values: Vec<Value>,
}

/// Where a statement runs.
pub enum Target<'a> {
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
    pub fn new(text: &'static str, values: Vec<Value>) -> Self {
        Self { text: text.to_owned(), values }
    }

    /// Of a table or column, from the schema and never from input.
    pub fn name(name: &str) -> Self {
        Self { text: format!("\"{}\"", name.replace('"', "\"\"")), values: Vec::new() }
    }

    pub fn then(mut self, more: Self) -> Self {
        self.text.push(' ');
        self.text.push_str(&more.text);
        self.values.extend(more.values);
        self
    }

    /// Appends `items` with commas between them.
    pub fn then_list(self, items: impl IntoIterator<Item = Self>) -> Self {
        let mut items = items.into_iter();
        let start = items.next().into_iter().fold(self, Self::then);
        items.fold(start, |list, item| list.then(sql!(",")).then(item))
    }

    /// Returns how many rows changed.
    pub fn run<'a>(self, target: impl Into<Target<'a>>) -> BoxFuture<'a, Result<u64>> {
        self.run_on(target.into())
    }

    /// Runs this `INSERT … VALUES` for any number of rows, each in its brackets.
    pub async fn for_rows(self, rows: Vec<Self>, tx: &mut Tx) -> Result<()> {
        let mut rows = rows.into_iter().peekable();
        while rows.peek().is_some() {
            self.clone().then_list(rows.by_ref().take(ROWS_PER_INSERT)).run(&mut *tx).await?;
        }
        Ok(())
    }

    pub fn all<'a, T: FromRow>(
        self,
        target: impl Into<Target<'a>>,
    ) -> BoxFuture<'a, Result<Vec<T>>> {
        self.all_on(target.into())
    }

    /// The rows as they stood when it began, without holding them all. It takes up a connection.
    pub fn stream<'a, T: FromRow>(self, target: impl Into<Target<'a>>) -> BoxStream<'a, Result<T>> {
        self.rows(target.into()).map(|row| T::from_row(&row?)).boxed()
    }

    pub async fn optional<'a, T: FromRow>(
        self,
        target: impl Into<Target<'a>>,
    ) -> Result<Option<T>> {
        Ok(self.all(target).await?.into_iter().next())
    }

    pub async fn one<'a, T: FromRow>(self, target: impl Into<Target<'a>>) -> Result<T> {
        Ok(self.optional(target).await?.context("a query returned no row")?)
    }

    /// Whether this `SELECT` finds any row.
    pub async fn exists<'a>(self, target: impl Into<Target<'a>>) -> Result<bool> {
        let rows: Vec<Row> = self.then(sql!("LIMIT 1")).rows(target.into()).try_collect().await?;
        Ok(!rows.is_empty())
    }

    /// How many rows this `SELECT` finds.
    pub async fn count(self, db: &Db) -> Result<i64> {
        sql!("SELECT COUNT(*) FROM (").then(self).then(sql!(") AS found")).one(db).await
    }

    /// One page of this `SELECT`, in the given `ORDER BY`.
    pub async fn page<T: FromRow>(self, order: Self, paging: Paging, db: &Db) -> Result<Page<T>> {
        let slice = sql!("LIMIT ? OFFSET ?", paging.limit(), paging.offset());
        let items = self.clone().then(order).then(slice).all(db).await?;
        let found = i64::try_from(items.len()).unwrap_or(i64::MAX);
        let is_all = paging.offset() == 0 && found < paging.limit();
        Ok(Page { items, total: if is_all { found } else { self.count(db).await? }, paging })
    }

    // These two do not depend on the kind of target, so that each is compiled once.
    fn run_on(self, target: Target<'_>) -> BoxFuture<'_, Result<u64>> {
        Box::pin(async move {
            let (mut steps, mut changed) = (self.steps(target), 0);
            while let Some(step) = steps.try_next().await? {
                changed += step.left().map_or(0, |end| end.rows_affected());
            }
            Ok(changed)
        })
    }

    fn all_on<T: FromRow>(self, target: Target<'_>) -> BoxFuture<'_, Result<Vec<T>>> {
        Box::pin(async move {
            let (mut rows, mut all) = (self.rows(target), Vec::new());
            while let Some(row) = rows.next().await {
                all.push(T::from_row(&row?)?);
            }
            Ok(all)
        })
    }

    fn rows(self, target: Target<'_>) -> BoxStream<'_, Result<Row>> {
        self.steps(target).try_filter_map(async |step| Ok(step.right().map(Row))).boxed()
    }

    fn steps(self, target: Target<'_>) -> BoxStream<'_, Result<Step>> {
        tracing::trace!(target: "statements", "{}", self.text);
        to_its_end(match target {
            Target::Pool(db) => db.pool.fetch_many(self.query(db.dialect)).err_into().boxed(),
            Target::Tx(tx) => {
                let query = self.query(tx.dialect);
                match tx.connection() {
                    Ok((connection, has_failed)) => {
                        let steps = connection.fetch_many(query);
                        steps.inspect_err(|_| *has_failed = true).err_into().boxed()
                    }
                    Err(error) => futures::stream::iter([Err(error)]).boxed(),
                }
            }
        })
    }

    fn query(self, dialect: Dialect) -> Query<'static, Any, AnyArguments> {
        let text = if dialect == Dialect::Postgres { numbered(&self.text) } else { self.text };
        // sqlx would go on using its columns' names after a newer version has changed the table.
        let may_go_stale =
            dialect != Dialect::Postgres && (text.contains("SELECT *") || text.contains(".*"));
        let is_kept = self.values.len() <= MAX_VALUES_KEPT_PREPARED && !may_go_stale;
        let query = sqlx::query(AssertSqlSafe(text)).persistent(is_kept);
        self.values.into_iter().fold(query, |query, value| match value {
            Value::Integer(integer) => query.bind(integer),
            Value::Text(text) => query.bind(text),
        })
    }
}

/// A statement's end, or one of its rows.
type Step = Either<AnyQueryResult, AnyRow>;

/// When SQLite's thread dies the steps just stop, which must not pass for all of the rows.
fn to_its_end(mut steps: BoxStream<'_, Result<Step>>) -> BoxStream<'_, Result<Step>> {
    let mut is_whole = false;
    let checked = futures::stream::poll_fn(move |context| {
        let step = std::task::ready!(steps.poll_next_unpin(context));
        let was_whole =
            std::mem::replace(&mut is_whole, !matches!(step, Some(Ok(Either::Right(_)))));
        let cut_off = || Err(anyhow::anyhow!("the database's answer was cut off").into());
        step.or_else(|| (!was_whole).then(cut_off)).into()
    });
    checked.boxed()
}

/// `?` becomes `$1`, `$2` and so on. SQLite reads those too, but in quadratic time.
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
