//! Connections to one SQLite file.

use std::{
    ops::{Deref, DerefMut},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use anyhow::{Context, anyhow};
use rusqlite::{Connection, OpenFlags};
use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore},
    task::spawn_blocking,
    time::timeout,
};

use crate::{
    Error, Outage, Result,
    db::{CONNECTION_PATIENCE, MAX_CONNECTIONS},
};

pub(super) const BUSY_PATIENCE: Duration = Duration::from_secs(30);
const KEPT_UNTIL_DROPPED: &str = "a lease keeps its connection until it is dropped";
const STATEMENTS_KEPT_PREPARED: usize = 100;
// FULL, because an allocation must be on disk before it is sent. Each connection has a cache of its
// own, so those are small, and the system's does the work.
const PRAGMAS: &str =
    "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA cache_size = -512";

#[derive(Clone)]
pub(in crate::db) struct Pool {
    file: Arc<Path>,
    turns: Arc<Semaphore>,
    /// The last one back is the next one out, since its caches are warm.
    idle: Arc<Mutex<Vec<Connection>>>,
}

/// Goes back to the pool when dropped.
pub(super) struct Lease {
    connection: Option<Connection>,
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
        let connection = match idle {
            Some(connection) => connection,
            None => self.connect().await?,
        };
        Ok(Lease { connection: Some(connection), pool: self.clone(), _turn: turn })
    }

    async fn connect(&self) -> Result<Connection> {
        let file = self.file.clone();
        let opening = spawn_blocking(move || {
            let flags = OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI;
            let connection = Connection::open_with_flags(file, flags)?;
            connection.busy_timeout(BUSY_PATIENCE)?;
            connection.set_prepared_statement_cache_capacity(STATEMENTS_KEPT_PREPARED);
            connection.execute_batch(PRAGMAS)?;
            Ok(connection)
        });
        let opened = opening.await.context("cannot open the database")?;
        opened.map_err(|error| Error::of_sqlite("cannot open the database", error))
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Connection>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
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
        // A panic may have left it in any state. Closing it rolls back too.
        let is_clean = |connection: &Connection| {
            !std::thread::panicking()
                && (connection.is_autocommit() || connection.execute_batch("ROLLBACK").is_ok())
        };
        let connection = self.connection.take().filter(is_clean);
        self.pool.idle().extend(connection);
    }
}
