//! One SQL code path for SQLite and PostgreSQL.

mod answers;
mod migrate;
mod postgres;
mod query;
mod row;
mod schema;
mod setting;
mod sqlite;
mod usable;
mod value;
mod whole_tables;

use std::{path::Path, sync::Arc, time::Duration};

use anyhow::{Context, anyhow};
use secrecy::SecretString;
use sqlx::{AssertSqlSafe, PgPool, PgTransaction};
use tokio::sync::{Mutex, OwnedMutexGuard};

pub(crate) use self::{
    migrate::CURRENT_VERSION,
    query::{Sql, Target, sql},
    row::{FromRow, Row},
    schema::{Column, Schema, Table},
    setting::Setting,
    value::{FromValue, ToValue, Value, from_json, stored_as_json, stored_as_text, to_json},
    whole_tables::Cell,
};
use crate::{Result, private_file};

/// Keeps a statement within the number of values that either database lets it bind.
pub(crate) const ROWS_PER_INSERT: usize = 200;
const SQLITE_FILE: &str = "desk.db";
const MAX_CONNECTIONS: u32 = 8;
const CONNECTION_PATIENCE: Duration = Duration::from_secs(15);
/// PostgreSQL ends a write transaction whose node falls silent, or that node would block all others.
const POSTGRES_WRITE_LOCK: &str =
    "SELECT set_config('idle_in_transaction_session_timeout', '10s', true)
     FROM pg_advisory_xact_lock(hashtext('reseller-desk/' || current_schema()))";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Sqlite,
    Postgres,
}

#[derive(Clone)]
pub(crate) struct Db {
    pool: Pool,
    bulk_turn: Arc<Mutex<()>>,
    lock_turn: Arc<Mutex<()>>,
    answers: Arc<answers::Answers>,
}

#[derive(Clone)]
enum Pool {
    Sqlite(sqlite::Pool),
    Postgres(PgPool),
}

/// A write transaction. Dropping it rolls it back.
pub(crate) struct Tx {
    open: Open,
    _bulk_turn: Option<OwnedMutexGuard<()>>,
}

enum Open {
    Sqlite(sqlite::Session),
    Postgres(PgTransaction<'static>),
}

impl Db {
    pub(crate) async fn open(data_dir: &Path, url: Option<SecretString>) -> Result<Self> {
        let pool = match url {
            Some(url) => Pool::Postgres(postgres::connect(&url).await?),
            None => sqlite_pool(data_dir)?,
        };
        let db = Self::migrated(pool).await?;
        db.check_usable(&db).await?;
        Ok(db)
    }

    /// Even if it is retired.
    pub(crate) async fn open_existing_sqlite(data_dir: &Path) -> Result<Self> {
        if !data_dir.join(SQLITE_FILE).is_file() {
            return Err(anyhow!("there is no {SQLITE_FILE} in {}", data_dir.display()).into());
        }
        Self::migrated(sqlite_pool(data_dir)?).await
    }

    async fn migrated(pool: Pool) -> Result<Self> {
        let (bulk_turn, lock_turn, answers) = Default::default();
        let db = Self { pool, bulk_turn, lock_turn, answers };
        migrate::run(&db).await?;
        Ok(db)
    }

    pub(crate) fn is_sqlite(&self) -> bool {
        matches!(self.pool, Pool::Sqlite(_))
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
        if !self.is_sqlite() {
            sql!("SET LOCAL idle_in_transaction_session_timeout = 0").run(&mut tx).await?;
        }
        Ok(tx)
    }

    /// As [`Self::write`], whatever state the database is in.
    pub(crate) async fn lock(&self) -> Result<Tx> {
        let (pool, lock_turn) = match &self.pool {
            Pool::Sqlite(pool) => {
                return Ok(Tx::of(Open::Sqlite(pool.begin("BEGIN IMMEDIATE").await?)));
            }
            Pool::Postgres(pool) => (pool.clone(), self.lock_turn.clone()),
        };
        // In its own task: sqlx leaves the transaction open if it is cancelled halfway into BEGIN.
        crate::jobs::uninterrupted(async move {
            let mut tx = Tx::of(Open::Postgres(pool.begin().await?));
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
    fn of(open: Open) -> Self {
        Self { open, _bulk_turn: None }
    }

    pub(crate) async fn commit(self) -> Result<()> {
        match self.open {
            Open::Sqlite(session) => session.run_script("COMMIT".to_owned()).await,
            Open::Postgres(open) => Ok(open.commit().await?),
        }
    }

    fn dialect(&self) -> Dialect {
        match self.open {
            Open::Sqlite(_) => Dialect::Sqlite,
            Open::Postgres(_) => Dialect::Postgres,
        }
    }

    /// Several statements, none of which holds any input.
    async fn run_script(&mut self, script: String) -> Result<()> {
        match &mut self.open {
            Open::Sqlite(session) => session.run_script(script).await,
            Open::Postgres(open) => {
                Ok(sqlx::raw_sql(AssertSqlSafe(script)).execute(&mut **open).await.map(drop)?)
            }
        }
    }
}

fn sqlite_pool(data_dir: &Path) -> anyhow::Result<Pool> {
    let file = std::path::absolute(data_dir.join(SQLITE_FILE))?;
    // SQLite would make it readable by everyone. Its journals take the same permissions.
    private_file::create_if_missing(&file)
        .with_context(|| format!("cannot create {}", file.display()))?;
    Ok(Pool::Sqlite(sqlite::Pool::of(file)))
}
