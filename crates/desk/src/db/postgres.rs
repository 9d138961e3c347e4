//! Runs statements on PostgreSQL.

use std::{fmt::Write, time::Duration};

use anyhow::anyhow;
use futures::{Stream, StreamExt};
use model::is_loopback;
use secrecy::{ExposeSecret, SecretString};
use sqlx::{
    AssertSqlSafe, Column, Connection, PgExecutor, PgPool, Postgres, Row as _, Type,
    postgres::{PgArguments, PgConnectOptions, PgPoolOptions, PgRow, PgSslMode},
    query::Query,
};

use super::{CONNECTION_PATIENCE, FromRow, MAX_CONNECTIONS, Row, Sql, Value};
use crate::{Error, Outage, Result};

/// A connection that has been idle for less is not tested before use, which saves a round trip.
const TRUSTED_WHILE_IDLE: Duration = Duration::from_secs(1);
const NO_VERIFIED_TLS: &str = "cannot open the database over verified TLS (for a private authority add \
    sslrootcert=FILE to its URL, and to go without TLS add sslmode=disable)";

/// Another host must prove who it is, unless `sslmode` asks for something definite. The usual
/// `prefer` would let whoever is in between turn TLS off.
fn options(url: &SecretString) -> Result<PgConnectOptions> {
    if !matches!(url.expose_secret().split_once(':'), Some(("postgres" | "postgresql", _))) {
        return Err(anyhow!("the database URL must start with postgres://").into());
    }
    let options = url.expose_secret().parse::<PgConnectOptions>();
    let options =
        options.map_err(|error| Error::of_postgres("cannot open the database", &error))?;
    let host = options.get_host();
    let is_here = options.get_socket().is_some() || host.starts_with('/') || is_loopback(host);
    Ok(match options.get_ssl_mode() {
        PgSslMode::Prefer if !is_here => options.ssl_mode(PgSslMode::VerifyFull),
        _ => options,
    })
}

pub(super) async fn connect(url: &SecretString) -> Result<PgPool> {
    let options = options(url)?;
    let is_verified = matches!(options.get_ssl_mode(), PgSslMode::VerifyFull);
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
        .connect_with(options)
        .await
        .map_err(|error| match error {
            sqlx::Error::PoolTimedOut => {
                anyhow!("cannot open the database: its server does not answer")
                    .context(Outage::DatabaseLost)
                    .into()
            }
            other @ (sqlx::Error::Tls(_) | sqlx::Error::Io(_)) if is_verified => {
                Error::of_postgres(NO_VERIFIED_TLS, &other)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_host_is_verified_unless_the_url_says_otherwise() {
        for (url, mode) in [
            ("postgres://desk@db.example/desk", "VerifyFull"),
            ("postgres://desk@192.0.2.7/desk?sslrootcert=ca.pem", "VerifyFull"),
            ("postgres://desk@localhost/desk?host=db.example", "VerifyFull"),
            ("postgres://desk@db.example/desk?sslmode=disable", "Disable"),
            ("postgres://desk@db.example/desk?sslmode=require", "Require"),
            ("postgres://desk@localhost/desk", "Prefer"),
            ("postgres://desk@127.0.0.1:5433/desk", "Prefer"),
            ("postgres://desk@[::1]/desk", "Prefer"),
            ("postgres:///desk?host=/run/postgresql", "Prefer"),
        ] {
            assert_eq!(
                format!("{:?}", options(&url.into()).unwrap().get_ssl_mode()),
                mode,
                "{url}"
            );
        }
    }
}
