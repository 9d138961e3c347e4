//! Opens a pool of connections to either database.

use std::{path::Path, time::Duration};

use anyhow::{Context, anyhow};
use model::is_loopback;
use secrecy::{ExposeSecret, SecretString};
use sqlx::{
    AnyPool, ConnectOptions, Connection, Executor,
    any::{AnyConnectOptions, AnyPoolOptions},
    postgres::{PgConnectOptions, PgSslMode},
    sqlite::SqliteConnectOptions,
};

use crate::{Error, Outage, Result, private_file};

const MAX_CONNECTIONS: u32 = 8;
const CONNECTION_PATIENCE: Duration = Duration::from_secs(15);
/// A connection that has been idle for less is not tested before use, which saves a round trip.
const TRUSTED_WHILE_IDLE: Duration = Duration::from_secs(1);
/// FULL, because an allocation must be on disk before it is sent. Each connection has a cache of its
/// own, so those are small, and the system's does the work.
const PRAGMAS: &str =
    "PRAGMA busy_timeout = 30000; PRAGMA synchronous = FULL; PRAGMA cache_size = -1024";
const UNOPENED: &str = "cannot open the database";
const NO_VERIFIED_TLS: &str = "cannot open the database over verified TLS (for a private authority add \
    sslrootcert=FILE to its URL, and to go without TLS add sslmode=disable)";

pub(super) async fn sqlite(file: &Path) -> Result<AnyPool> {
    // SQLite would make it readable by everyone. Its journals take the same permissions.
    private_file::create_if_missing(file)
        .with_context(|| format!("cannot create {}", file.display()))?;
    // It travels as a URL, in which sqlx neither escapes a percent sign nor follows a link before `..`.
    let file = file.canonicalize().context(UNOPENED)?;
    let name = file.to_str().context("the data folder's path is not UTF-8")?.replace('%', "%25");
    let url = SqliteConnectOptions::new().filename(name).to_url_lossy();
    let pool = pool().after_connect(|connection, _| {
        Box::pin(async { connection.execute(PRAGMAS).await.map(drop) })
    });
    let options = AnyConnectOptions::from_url(&url)?.disable_statement_logging();
    let opened = async {
        // The pool would try again until it timed out, and so hide a cause such as a full disk.
        let mut first = options.connect().await?;
        first.execute(PRAGMAS).await?;
        pool.connect_with(options).await
    };
    opened.await.map_err(|error| Error::of_database(UNOPENED, &error))
}

/// One connection to a SQLite database that lives in memory.
pub(super) async fn scratch() -> Result<AnyPool> {
    Ok(pool().max_connections(1).connect("sqlite::memory:").await?)
}

pub(super) async fn postgres(url: &SecretString) -> Result<AnyPool> {
    let (options, is_verified) = postgres_options(url)?;
    pool().connect_with(options).await.map_err(|error| match error {
        sqlx::Error::PoolTimedOut => {
            anyhow!("{UNOPENED}: its server does not answer").context(Outage::DatabaseLost).into()
        }
        other @ (sqlx::Error::Tls(_) | sqlx::Error::Io(_)) if is_verified => {
            Error::of_database(NO_VERIFIED_TLS, &other)
        }
        other => Error::of_database(UNOPENED, &other),
    })
}

fn pool() -> AnyPoolOptions {
    sqlx::any::install_default_drivers();
    AnyPoolOptions::new()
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
        // On a full disk SQLite ends a transaction unasked. sqlx then fails to roll it back, and
        // would refuse to begin another on that connection.
        .after_release(|connection, _| {
            Box::pin(async move {
                if connection.is_in_transaction() {
                    connection.ping().await?;
                }
                Ok(!connection.is_in_transaction())
            })
        })
}

/// Another host must prove who it is, unless `sslmode` asks for something definite. The usual
/// `prefer` would let whoever is in between turn TLS off. Also returns whether it must.
fn postgres_options(url: &SecretString) -> Result<(AnyConnectOptions, bool)> {
    if !matches!(url.expose_secret().split_once(':'), Some(("postgres" | "postgresql", _))) {
        return Err(anyhow!("the database URL must start with postgres://").into());
    }
    let unopened = |error| Error::of_database(UNOPENED, &error);
    let mut options: AnyConnectOptions = url.expose_secret().parse().map_err(unopened)?;
    let read = PgConnectOptions::from_url(&options.database_url).map_err(unopened)?;
    let host = read.get_host();
    let is_here = read.get_socket().is_some() || host.starts_with('/') || is_loopback(host);
    let is_verified = match read.get_ssl_mode() {
        PgSslMode::Prefer => !is_here,
        mode => matches!(mode, PgSslMode::VerifyFull),
    };
    if is_verified {
        options.database_url.query_pairs_mut().append_pair("sslmode", "verify-full");
    }
    Ok((options, is_verified))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_host_is_verified_unless_the_url_says_otherwise() {
        for (url, mode) in [
            ("postgres://desk@db.example/desk", "VerifyFull"),
            ("postgres://desk@db.example/desk?sslmode=prefer", "VerifyFull"),
            ("postgres://desk@192.0.2.7/desk?sslrootcert=ca.pem", "VerifyFull"),
            ("postgres://desk@localhost/desk?host=db.example", "VerifyFull"),
            ("postgres://desk@db.example/desk?sslmode=disable", "Disable"),
            ("postgres://desk@db.example/desk?sslmode=require", "Require"),
            ("postgres://desk@localhost/desk", "Prefer"),
            ("postgres://desk@127.0.0.1:5433/desk", "Prefer"),
            ("postgres://desk@[::1]/desk", "Prefer"),
            ("postgres:///desk?host=/run/postgresql", "Prefer"),
        ] {
            let (options, _) = postgres_options(&url.into()).unwrap();
            let used = PgConnectOptions::try_from(&options).unwrap().get_ssl_mode();
            assert_eq!(format!("{used:?}"), mode, "{url}");
        }
    }
}
