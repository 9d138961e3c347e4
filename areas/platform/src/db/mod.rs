//! One SQL code path for SQLite and PostgreSQL.

mod answers;
mod connect;
mod migrate;
mod query;
mod row;
mod schema;
mod setting;
#[cfg(test)]
mod tests;
mod usable;
mod value;
mod whole_tables;

use std::{path::Path, sync::Arc};

use anyhow::{anyhow, ensure};
pub use macros::FromRow;
use secrecy::SecretString;
use sqlx::{Any, AnyConnection, AnyPool, Transaction};
use tokio::sync::{Mutex, OwnedMutexGuard};

pub use self::{
    migrate::Migrations,
    query::{Sql, Target},
    row::{FromRow, Row},
    schema::{Column, Schema, Table},
    setting::Setting,
    value::{FromValue, ToValue, Value, from_json, to_json},
    whole_tables::Cell,
};
use crate::{Result, jobs::uninterrupted};
pub use crate::{sql, stored_as_json, stored_as_text};

/// Keeps a statement within the number of values that either database lets it bind.
pub const ROWS_PER_INSERT: usize = 200;
const SQLITE_FILE: &str = "desk.db";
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
pub struct Db {
    pool: AnyPool,
    dialect: Dialect,
    migrations: &'static Migrations,
    bulk_turn: Arc<Mutex<()>>,
    lock_turn: Arc<Mutex<()>>,
    answers: Arc<answers::Answers>,
}

/// A write transaction. Dropping it rolls it back.
pub struct Tx {
    open: Transaction<'static, Any>,
    dialect: Dialect,
    has_failed: bool,
    _bulk_turn: Option<OwnedMutexGuard<()>>,
}

impl Db {
    pub async fn open(
        data_dir: &Path,
        url: Option<SecretString>,
        migrations: &'static Migrations,
    ) -> Result<Self> {
        let db = match url {
            Some(url) => Self::of(connect::postgres(&url).await?, Dialect::Postgres, migrations),
            None => Self::sqlite(data_dir, migrations).await?,
        };
        db.migrate().await?;
        db.check_usable(&db).await?;
        Ok(db)
    }

    /// The SQLite database that this one is to replace, even if it is retired.
    pub async fn open_predecessor(&self, data_dir: &Path) -> Result<Self> {
        if !data_dir.join(SQLITE_FILE).is_file() {
            return Err(anyhow!("there is no {SQLITE_FILE} in {}", data_dir.display()).into());
        }
        let db = Self::sqlite(data_dir, self.migrations).await?;
        db.migrate().await.map(|()| db)
    }

    async fn sqlite(data_dir: &Path, migrations: &'static Migrations) -> Result<Self> {
        let pool = connect::sqlite(&data_dir.join(SQLITE_FILE)).await?;
        Ok(Self::of(pool, Dialect::Sqlite, migrations))
    }

    fn of(pool: AnyPool, dialect: Dialect, migrations: &'static Migrations) -> Self {
        let (bulk_turn, lock_turn, answers) = Default::default();
        Self { pool, dialect, migrations, bulk_turn, lock_turn, answers }
    }

    pub fn is_sqlite(&self) -> bool {
        self.dialect == Dialect::Sqlite
    }

    /// Only one write transaction runs at a time, on either database, so that what it has read
    /// stays true until it commits. Keep it short, and never call a vendor inside it.
    pub async fn write(&self) -> Result<Tx> {
        let mut tx = self.lock().await?;
        self.check_usable(&mut tx).await?;
        Ok(tx)
    }

    /// For a restore, which falls silent for minutes while it writes a file and has not stalled.
    pub async fn write_at_length(&self) -> Result<Tx> {
        let mut tx = self.write().await?;
        if !self.is_sqlite() {
            sql!("SET LOCAL idle_in_transaction_session_timeout = 0").run(&mut tx).await?;
        }
        Ok(tx)
    }

    /// As [`Self::write`], whatever state the database is in.
    pub async fn lock(&self) -> Result<Tx> {
        if self.is_sqlite() {
            return self.begin("BEGIN IMMEDIATE").await;
        }
        let db = self.clone();
        uninterrupted(async move {
            let mut tx = db.begin("BEGIN").await?;
            // Were a stalled node to have many waiting there, each would hold the lock in its turn.
            let _turn = db.lock_turn.lock().await;
            sql!(POSTGRES_WRITE_LOCK).run(&mut tx).await?;
            Ok(tx)
        })
        .await
    }

    /// For a sync's many writes. They queue here, so that they do not take up the connections or
    /// stand between a person's change and the lock.
    pub async fn write_bulk(&self) -> Result<Tx> {
        let turn = self.bulk_turn.clone().lock_owned().await;
        Ok(Tx { _bulk_turn: Some(turn), ..self.write().await? })
    }

    async fn begin(&self, statement: &'static str) -> Result<Tx> {
        let open = self.pool.begin_with(statement).await?;
        Ok(Tx { open, dialect: self.dialect, has_failed: false, _bulk_turn: None })
    }
}

impl Tx {
    pub async fn commit(self) -> Result<()> {
        self.check_intact()?;
        Ok(self.open.commit().await?)
    }

    /// A failure may have ended SQLite's transaction, and what followed would be saved by itself.
    fn check_intact(&self) -> anyhow::Result<()> {
        ensure!(!self.has_failed, "the transaction has been rolled back");
        Ok(())
    }

    fn connection(&mut self) -> Result<(&mut AnyConnection, &mut bool)> {
        self.check_intact()?;
        Ok((&mut self.open, &mut self.has_failed))
    }
}
