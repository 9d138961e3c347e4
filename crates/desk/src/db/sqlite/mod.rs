//! Runs statements on SQLite.

mod pool;
mod worker;

use std::{
    ops::ControlFlow,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use anyhow::anyhow;
use futures::{Stream, StreamExt, TryStreamExt, stream};
use rusqlite::{Connection, ErrorCode, Statement, ToSql, types::ValueRef};
use tokio::sync::mpsc;

pub(super) use self::pool::Pool;
use self::{
    pool::{BUSY_PATIENCE, Lease},
    worker::Worker,
};
use super::{FromRow, Sql, Value};
use crate::{Error, Result};

/// Most reads take less time than a change of thread does, so each is first tried on the caller's.
/// One that takes longer than this starts again on the connection's.
const IN_PLACE_LIMIT: Duration = Duration::from_millis(1);
const STEPS_BETWEEN_LOOKS_AT_THE_CLOCK: i32 = 500;
const ROWS_PER_HANDOVER: usize = 250;

type OnRow<'a> = &'a mut dyn FnMut(&super::Row) -> Result<ControlFlow<()>>;

/// A connection that is taken from the pool, with or without a transaction. Work that has begun
/// holds a clone, so the connection stays taken even if its caller goes away.
#[derive(Clone)]
pub(super) struct Session {
    lease: Arc<Mutex<Lease>>,
    worker: Worker,
    is_transaction: bool,
}

pub(super) struct Row<'a> {
    names: &'a [String],
    cells: &'a rusqlite::Row<'a>,
}

impl Pool {
    pub(super) async fn session(&self) -> Result<Session> {
        let lease = self.lease().await?;
        let worker = lease.worker.clone();
        Ok(Session { lease: Arc::new(Mutex::new(lease)), worker, is_transaction: false })
    }

    /// Dropping the result rolls back.
    pub(super) async fn begin(&self, statement: &'static str) -> Result<Session> {
        let session = self.session().await?;
        session.run_script(statement.to_owned()).await?;
        Ok(Session { is_transaction: true, ..session })
    }
}

impl Session {
    pub(super) async fn run_script(&self, script: String) -> Result<()> {
        self.aside(move |connection| Ok(connection.execute_batch(&script)?)).await
    }

    /// Returns how many rows the last one changed.
    pub(super) async fn run(&self, statements: Vec<Sql>) -> Result<u64> {
        self.aside(move |connection| {
            for sql in &statements {
                each_row(connection, sql, &mut |_| Ok(ControlFlow::Continue(())))?;
            }
            Ok(connection.changes())
        })
        .await
    }

    pub(super) async fn all<T: FromRow>(&self, sql: Sql) -> Result<Vec<T>> {
        let collect = move |connection: &Connection, sql: &Sql| {
            let mut all = Vec::new();
            each_row(connection, sql, &mut |row| {
                all.push(T::from_row(row)?);
                Ok(ControlFlow::Continue(()))
            })?;
            Ok(all)
        };
        if sql.only_reads()
            && let Ok(mut lease) = self.lease.try_lock()
            && self.is_intact(&lease)
            && let Some(all) = briefly(&mut lease, |connection| collect(connection, &sql))?
        {
            return Ok(all);
        }
        self.aside(move |connection| collect(connection, &sql)).await
    }

    pub(super) fn stream<T: FromRow>(self, sql: Sql) -> impl Stream<Item = Result<T>> {
        let (sender, mut batches) = mpsc::channel(1);
        let rest = self.aside(move |connection| {
            let mut batch = Vec::new();
            each_row(connection, &sql, &mut |row| {
                batch.push(T::from_row(row)?);
                let is_unwanted = batch.len() == ROWS_PER_HANDOVER
                    && sender.blocking_send(Ok(std::mem::take(&mut batch))).is_err();
                Ok(if is_unwanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            })?;
            Ok(batch)
        });
        stream::poll_fn(move |context| batches.poll_recv(context))
            .chain(stream::once(rest))
            .map_ok(|batch| stream::iter(batch).map(Ok))
            .try_flatten()
    }

    /// Starts `work` at once, on the connection's thread.
    fn aside<T: Send + 'static, F: FnOnce(&Connection) -> Result<T> + Send + 'static>(
        &self,
        work: F,
    ) -> impl Future<Output = Result<T>> + use<T, F> {
        let session = self.clone();
        self.worker.run(move || {
            let lease = session.lease();
            if !session.is_intact(&lease) {
                return Err(anyhow!("the transaction has been rolled back").into());
            }
            work(&lease)
        })
    }

    /// A full disk ends a transaction unasked, and what followed would be saved by itself.
    fn is_intact(&self, connection: &Connection) -> bool {
        !(self.is_transaction && connection.is_autocommit())
    }

    fn lease(&self) -> MutexGuard<'_, Lease> {
        self.lease.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// `None` if `read` would have had to wait, or ran out of time.
fn briefly<T>(
    connection: &mut Connection,
    read: impl FnOnce(&Connection) -> Result<T>,
) -> Result<Option<T>> {
    let deadline = Instant::now() + IN_PLACE_LIMIT;
    let is_late = move || Instant::now() > deadline;
    let hurried = Hurried(connection);
    hurried.0.progress_handler(STEPS_BETWEEN_LOOKS_AT_THE_CLOCK, Some(is_late))?;
    hurried.0.busy_timeout(Duration::ZERO)?;
    let outcome = read(hurried.0);
    match &outcome {
        Err(error) if was_cut_short(error) => Ok(None),
        _ => outcome.map(Some),
    }
}

/// Has its patience back when dropped, even by a panic.
struct Hurried<'a>(&'a mut Connection);

impl Drop for Hurried<'_> {
    fn drop(&mut self) {
        let _ = self.0.progress_handler(0, None::<fn() -> bool>);
        let _ = self.0.busy_timeout(BUSY_PATIENCE);
    }
}

/// By another connection's lock, or by its time limit.
pub(super) fn was_cut_short(error: &Error) -> bool {
    let Error::Internal(cause) = error else { return false };
    let code = cause.downcast_ref().and_then(rusqlite::Error::sqlite_error_code);
    matches!(code, Some(ErrorCode::OperationInterrupted | ErrorCode::DatabaseBusy))
}

fn each_row(connection: &Connection, sql: &Sql, on_row: OnRow<'_>) -> Result<()> {
    if sql.is_worth_keeping_prepared() {
        step_through(&mut *connection.prepare_cached(&sql.text)?, &sql.values, on_row)
    } else {
        step_through(&mut connection.prepare(&sql.text)?, &sql.values, on_row)
    }
}

fn step_through(statement: &mut Statement<'_>, values: &[Value], on_row: OnRow<'_>) -> Result<()> {
    let mut rows = statement.query(rusqlite::params_from_iter(values))?;
    // Known only after the first step, which prepares it again if the schema has changed.
    let mut names: Option<Vec<String>> = None;
    while let Some(cells) = rows.next()? {
        let names =
            names.get_or_insert_with(|| cells.as_ref().column_names().map(Into::into).collect());
        if on_row(&super::Row::sqlite(Row { names, cells }))?.is_break() {
            break;
        }
    }
    Ok(())
}

impl Row<'_> {
    pub(super) fn names(&self) -> &[String] {
        self.names
    }

    /// `None` if it is neither a whole number nor text.
    pub(super) fn value(&self, index: usize) -> Option<Value> {
        match self.cells.get_ref(index).ok()? {
            ValueRef::Null => Some(Value::Integer(None)),
            ValueRef::Integer(integer) => Some(Value::Integer(Some(integer))),
            ValueRef::Text(text) => Some(Value::Text(Some(str::from_utf8(text).ok()?.to_owned()))),
            ValueRef::Real(_) | ValueRef::Blob(_) => None,
        }
    }
}

impl ToSql for Value {
    fn to_sql(&self) -> rusqlite::Result<rusqlite::types::ToSqlOutput<'_>> {
        match self {
            Self::Integer(integer) => integer.to_sql(),
            Self::Text(text) => text.to_sql(),
        }
    }
}

#[cfg(test)]
mod tests;
