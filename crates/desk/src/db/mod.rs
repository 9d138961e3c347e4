//! One SQL code path for SQLite and PostgreSQL.

mod answers;
mod migrate;
mod query;
mod schema;
mod setting;
mod usable;
mod value;
mod whole_tables;

use std::{path::Path, sync::Arc, time::Duration};

use anyhow::{Context, anyhow};
use secrecy::{ExposeSecret, SecretString};
use sqlx::{Any, AnyConnection, AnyPool, Connection, any::AnyPoolOptions};
use tokio::sync::{Mutex, OwnedMutexGuard};

pub(crate) use self::{
    migrate::CURRENT_VERSION,
    query::{FromRow, Row, Sql, Target, sql},
    schema::{Column, Schema, Table},
    setting::Setting,
    value::{FromValue, ToValue, Value, from_json, stored_as_json, stored_as_text, to_json},
    whole_tables::Cell,
};
use crate::{Error, Outage, Result};

/// Keeps a statement within the number of values that either database lets it bind.
pub(crate) const ROWS_PER_INSERT: usize = 200;
const SQLITE_FILE: &str = "desk.db";
const SQLITE_BUSY: u32 = 5;
const MAX_CONNECTIONS: u32 = 8;
/// PostgreSQL ends a write transaction whose node falls silent, or that node would block all others.
const POSTGRES_WRITE_LOCK: &str =
    "SELECT set_config('idle_in_transaction_session_timeout', '10s', true)
     FROM pg_advisory_xact_lock(hashtext('reseller-desk/' || current_schema()))";
// FULL, because an allocation must be on disk before it is sent. Each connection has a cache of its
// own, so those are small, and the system's does the work.
const SQLITE_PRAGMAS: &str = "PRAGMA busy_timeout = 30000; PRAGMA synchronous = FULL;
    PRAGMA foreign_keys = ON; PRAGMA cache_size = -512";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Sqlite,
    Postgres,
}

#[derive(Clone)]
pub(crate) struct Db {
    pool: AnyPool,
    dialect: Dialect,
    bulk_turn: Arc<Mutex<()>>,
    lock_turn: Arc<Mutex<()>>,
    answers: Arc<answers::Answers>,
}

/// A write transaction. Dropping it rolls it back.
pub(crate) struct Tx {
    open: sqlx::Transaction<'static, Any>,
    dialect: Dialect,
    _bulk_turn: Option<OwnedMutexGuard<()>>,
}

impl Db {
    pub(crate) async fn open(data_dir: &Path, url: Option<SecretString>) -> Result<Self> {
        let db = Self::migrated(url.map_or_else(|| sqlite_url(data_dir), Ok)?).await?;
        db.check_usable(&db).await?;
        Ok(db)
    }

    /// Even if it is retired.
    pub(crate) async fn open_existing_sqlite(data_dir: &Path) -> Result<Self> {
        if !data_dir.join(SQLITE_FILE).is_file() {
            return Err(anyhow!("there is no {SQLITE_FILE} in {}", data_dir.display()).into());
        }
        Self::migrated(sqlite_url(data_dir)?).await
    }

    async fn migrated(url: SecretString) -> Result<Self> {
        sqlx::any::install_default_drivers();
        let dialect = match url.expose_secret().split_once(':') {
            Some(("sqlite", _)) => Dialect::Sqlite,
            Some(("postgres" | "postgresql", _)) => Dialect::Postgres,
            _ => return Err(anyhow!("the database URL must start with postgres://").into()),
        };
        if dialect == Dialect::Sqlite {
            try_sqlite_file(&url).await?;
        }
        // A SQLite connection that has seen the old schema would still prepare `SELECT *` by it.
        let migrating = Self::connect(&url, dialect).await?;
        let migrated = migrate::run(&migrating).await;
        migrating.pool.close().await;
        migrated?;
        Self::connect(&url, dialect).await
    }

    async fn connect(url: &SecretString, dialect: Dialect) -> Result<Self> {
        let pool = AnyPoolOptions::new()
            .max_connections(MAX_CONNECTIONS)
            .acquire_timeout(Duration::from_secs(15))
            .test_before_acquire(dialect == Dialect::Postgres)
            .after_connect(move |connection, _| {
                Box::pin(async move {
                    if dialect == Dialect::Sqlite {
                        sqlx::raw_sql(SQLITE_PRAGMAS).execute(connection).await?;
                    }
                    Ok(())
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
                other => Error::of_database("cannot open the database", &other),
            })?;
        let (bulk_turn, lock_turn, answers) = Default::default();
        Ok(Self { pool, dialect, bulk_turn, lock_turn, answers })
    }

    pub(crate) fn is_sqlite(&self) -> bool {
        self.dialect == Dialect::Sqlite
    }

    /// Only one write transaction runs at a time, on either database, so that what it has read
    /// stays true until it commits. Keep it short, and never call a vendor inside it.
    pub(crate) async fn write(&self) -> Result<Tx> {
        let mut tx = self.lock().await?;
        self.check_usable(&mut tx).await?;
        Ok(tx)
    }

    /// For a restore, which falls silent for minutes while it writes a file and has not stalled.
    pub(crate) async fn write_at_length(&self) -> Result<Tx> {
        let mut tx = self.write().await?;
        if self.dialect == Dialect::Postgres {
            sql!("SET LOCAL idle_in_transaction_session_timeout = 0").run(&mut tx).await?;
        }
        Ok(tx)
    }

    /// As [`Self::write`], whatever state the database is in.
    pub(crate) async fn lock(&self) -> Result<Tx> {
        let pool = self.pool.clone();
        let (dialect, lock_turn) = (self.dialect, self.lock_turn.clone());
        // In its own task: sqlx leaves the transaction open if it is cancelled halfway into BEGIN.
        crate::jobs::uninterrupted(async move {
            if dialect == Dialect::Sqlite {
                let open = pool.begin_with("BEGIN IMMEDIATE").await?;
                return Ok(Tx { open, dialect, _bulk_turn: None });
            }
            let mut tx = Tx { open: pool.begin().await?, dialect, _bulk_turn: None };
            // Were a stalled node to have many waiting there, each would hold the lock in its turn.
            let _turn = lock_turn.lock().await;
            sql!(POSTGRES_WRITE_LOCK).run(&mut tx).await?;
            Ok(tx)
        })
        .await
    }

    /// For a sync's many writes. They queue here, so that they do not take up the connections or
    /// stand between a person's change and the lock.
    pub(crate) async fn write_bulk(&self) -> Result<Tx> {
        let turn = self.bulk_turn.clone().lock_owned().await;
        Ok(Tx { _bulk_turn: Some(turn), ..self.write().await? })
    }
}

impl Tx {
    pub(crate) async fn commit(self) -> Result<()> {
        Ok(self.open.commit().await?)
    }
}

/// The pool would keep trying a file that is damaged or on a full disk, and then only time out.
async fn try_sqlite_file(url: &SecretString) -> Result<()> {
    let open = async {
        let mut connection = AnyConnection::connect(url.expose_secret()).await?;
        let tried = sqlx::raw_sql(SQLITE_PRAGMAS).execute(&mut connection).await;
        tried.and(connection.close().await)
    };
    let is_busy = |error: &sqlx::Error| {
        let code = error.as_database_error().and_then(|error| error.code()?.parse::<u32>().ok());
        code.is_some_and(|code| code & 0xff == SQLITE_BUSY)
    };
    match open.await {
        Err(error) if !is_busy(&error) => {
            Err(Error::of_database("cannot open the database", &error))
        }
        _ => Ok(()),
    }
}

fn sqlite_url(data_dir: &Path) -> anyhow::Result<SecretString> {
    let path = std::path::absolute(data_dir.join(SQLITE_FILE))?;
    let url = url::Url::from_file_path(&path)
        .ok()
        .with_context(|| format!("cannot use {}", path.display()))?;
    Ok(format!("sqlite://{}?mode=rwc", url.path()).into())
}
