//! Runs statements on PostgreSQL.

use std::{fmt::Write, time::Duration};

use anyhow::anyhow;
use futures::{Stream, StreamExt};
use secrecy::{ExposeSecret, SecretString};
use sqlx::{
    AssertSqlSafe, Column, Connection, PgExecutor, PgPool, Postgres, Row as _, Type,
    postgres::{PgArguments, PgPoolOptions, PgRow},
    query::Query,
};

use super::{CONNECTION_PATIENCE, FromRow, MAX_CONNECTIONS, Row, Sql, Value};
use crate::{Error, Outage, Result};

/// A connection that has been idle for less is not tested before use, which saves a round trip.
const TRUSTED_WHILE_IDLE: Duration = Duration::from_secs(1);

pub(super) async fn connect(url: &SecretString) -> Result<PgPool> {
    if !matches!(url.expose_secret().split_once(':'), Some(("postgres" | "postgresql", _))) {
        return Err(anyhow!("the database URL must start with postgres://").into());
    }
    PgPoolOptions::new()
        .max_connections(MAX_CONNECTIONS)
        .acquire_timeout(CONNECTION_PATIENCE)
        .test_before_acquire(false)
        .before_acquire(|connection, state| {
            Box::pin(async move {
                if state.idle_for > TRUSTED_WHILE_IDLE {
                    connection.ping().await?;
                }
                Ok(true)
            })
        })
        .connect(url.expose_secret())
        .await
        .map_err(|error| match error {
            sqlx::Error::PoolTimedOut => {
                anyhow!("cannot open the database: its server does not answer")
                    .context(Outage::DatabaseLost)
                    .into()
            }
            other => Error::of_postgres("cannot open the database", &other),
        })
}

pub(super) async fn run(sql: Sql, on: impl PgExecutor<'_>) -> Result<u64> {
    Ok(query(sql).execute(on).await?.rows_affected())
}

pub(super) fn stream<'a, T: FromRow>(
    sql: Sql,
    on: impl PgExecutor<'a> + 'a,
) -> impl Stream<Item = Result<T>> + 'a {
    query(sql).fetch(on).map(|row| T::from_row(&Row::postgres(&row?)))
}

pub(super) fn position(row: &PgRow, column: &str) -> Option<usize> {
    row.try_column(column).ok().map(Column::ordinal)
}

/// `None` if it is neither a whole number nor text.
pub(super) fn value(row: &PgRow, index: usize) -> Option<Value> {
    let kind = row.columns().get(index)?.type_info();
    if <i64 as Type<Postgres>>::compatible(kind) {
        row.try_get_unchecked(index).ok().map(Value::Integer)
    } else if <String as Type<Postgres>>::compatible(kind) {
        row.try_get_unchecked(index).ok().map(Value::Text)
    } else {
        // A literal or a comparison gives four bytes.
        row.try_get::<Option<i32>, _>(index).ok().map(|small| Value::Integer(small.map(i64::from)))
    }
}

fn query(sql: Sql) -> Query<'static, Postgres, PgArguments> {
    let query =
        sqlx::query(AssertSqlSafe(numbered(&sql.text))).persistent(sql.is_worth_keeping_prepared());
    sql.values.into_iter().fold(query, |query, value| match value {
        Value::Integer(integer) => query.bind(integer),
        Value::Text(text) => query.bind(text),
    })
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
