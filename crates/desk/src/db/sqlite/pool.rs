//! Connections to one SQLite file.

use std::{
    ops::{Deref, DerefMut},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use anyhow::{Context, anyhow};
use rusqlite::{Connection, OpenFlags, config::DbConfig};
use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore},
    time::timeout,
};

use super::worker::Worker;
use crate::{
    Error, Outage, Result,
    db::{CONNECTION_PATIENCE, MAX_CONNECTIONS},
};

pub(super) const BUSY_PATIENCE: Duration = Duration::from_secs(30);
const UNOPENED: &str = "cannot open the database";
const KEPT_UNTIL_DROPPED: &str = "a lease keeps its connection until it is dropped";
/// Any more are closed after a rush, since each holds about 2 MB.
const MAX_IDLE: usize = 4;
const STATEMENTS_KEPT_PREPARED: usize = 100;
// FULL, because an allocation must be on disk before it is sent. Each connection has a cache of its
// own, so those are small, and the system's does the work.
const PRAGMAS: &str =
    "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA cache_size = -1024";

#[derive(Clone)]
pub(in crate::db) struct Pool {
    file: Arc<Path>,
    turns: Arc<Semaphore>,
    /// The last one back is the next one out, since its caches are warm.
    idle: Arc<Mutex<Vec<(Connection, Worker)>>>,
}

/// Goes back to the pool when dropped.
pub(super) struct Lease {
    connection: Option<Connection>,
    pub(super) worker: Worker,
    pool: Pool,
    _turn: OwnedSemaphorePermit,
}

impl Pool {
    pub(in crate::db) fn of(file: PathBuf) -> Self {
        let turns = Arc::new(Semaphore::new(MAX_CONNECTIONS as usize));
        Self { file: file.into(), turns, idle: Arc::default() }
    }

    pub(super) async fn lease(&self) -> Result<Lease> {
        let turn = timeout(CONNECTION_PATIENCE, self.turns.clone().acquire_owned()).await;
        let turn = (turn.ok().and_then(std::result::Result::ok))
            .ok_or_else(|| anyhow!("every connection is in use").context(Outage::DatabaseLost))?;
        let idle = self.idle().pop();
        let (connection, worker) = match idle {
            Some(idle) => idle,
            None => self.connect().await?,
        };
        Ok(Lease { connection: Some(connection), worker, pool: self.clone(), _turn: turn })
    }

    async fn connect(&self) -> Result<(Connection, Worker)> {
        let (file, worker) = (self.file.clone(), Worker::start().context(UNOPENED)?);
        let connection =
            worker.run(move || open(&file).map_err(|why| Error::of_sqlite(UNOPENED, why)));
        Ok((connection.await?, worker))
    }

    fn idle(&self) -> MutexGuard<'_, Vec<(Connection, Worker)>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn open(file: &Path) -> rusqlite::Result<Connection> {
    let connection =
        Connection::open_with_flags(file, OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI)?;
    connection.busy_timeout(BUSY_PATIENCE)?;
    connection.set_prepared_statement_cache_capacity(STATEMENTS_KEPT_PREPARED);
    // Or SQLite plans many a statement again each time that its values are bound.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    connection.execute_batch(PRAGMAS)?;
    Ok(connection)
}

impl Deref for Lease {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        self.connection.as_ref().expect(KEPT_UNTIL_DROPPED)
    }
}

impl DerefMut for Lease {
    fn deref_mut(&mut self) -> &mut Connection {
        self.connection.as_mut().expect(KEPT_UNTIL_DROPPED)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let Some(connection) = self.connection.take() else { return };
        // Closing it rolls back too.
        let is_clean = connection.is_autocommit() || connection.execute_batch("ROLLBACK").is_ok();
        let mut idle = self.pool.idle();
        if is_clean && idle.len() < MAX_IDLE {
            idle.push((connection, self.worker.clone()));
        }
    }
}
