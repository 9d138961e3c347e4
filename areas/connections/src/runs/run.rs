//! The record of each sync's latest run, which pages read to say how fresh they are.

use std::time::Duration;

use access::prelude::*;
use model::VendorFailure;

use super::Part;
use crate::{ConnectionDesk, ConnectionProblem};

/// A run that has been silent this long died with its process.
const SILENCE_LIMIT: Duration = Duration::from_mins(5);
/// After this long, what an unfinished run had read is no longer fresh enough to skip.
const RESUME_WITHIN: Duration = Duration::from_hours(2);

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Freshness {
    /// When the last successful run began.
    pub read_at: Option<Timestamp>,
    pub running: Option<Progress>,
    /// Why the latest run failed.
    pub failure: Option<VendorFailure>,
    pub finished_at: Option<Timestamp>,
}

/// Counted in customers. `total` is zero while it is not known.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
    /// Bill lines read so far.
    pub lines: usize,
    /// At the pace so far. `None` until the first customer is done.
    pub time_left: Option<Duration>,
}

#[derive(Debug, Clone, Copy)]
pub struct Run {
    pub connection_id: i64,
    pub part: Part,
}

impl Run {
    fn only(self) -> Sql {
        sql!("WHERE connection_id = ? AND part = ?", self.connection_id, self.part)
    }
}

impl ConnectionDesk {
    /// The id of a partner's connection that someone asks to have read again.
    pub async fn connection_to_read(&self, actor: &Actor, connection: &str) -> Result<i64> {
        let connection = self.connection(actor, connection).await?;
        if connection.is_archived {
            Err(Error::refused(ConnectionProblem::ConnectionArchived))
        } else {
            Ok(connection.id)
        }
    }

    pub async fn freshness(
        &self,
        actor: &Actor,
        connection: &str,
        part: Part,
    ) -> Result<Freshness> {
        let connection = self.connection(actor, connection).await?;
        let mut freshness = self.run_of(connection.id, part).await?;
        // Credit is read far more often, so it is the first to notice that the vendor is down.
        if part == Part::Customers && freshness.failure.is_none() {
            let credit = self.run_of(connection.id, Part::Credit).await?;
            freshness.failure =
                credit.failure.filter(|_| credit.finished_at > freshness.finished_at);
        }
        Ok(freshness)
    }

    pub async fn run_of(&self, connection_id: i64, part: Part) -> Result<Freshness> {
        let latest = sql!(
            "SELECT *, CASE WHEN alive_at > ? THEN done END AS running FROM sync_runs",
            self.now() - SILENCE_LIMIT
        );
        Ok(latest
            .then(Run { connection_id, part }.only())
            .optional(&self.db)
            .await?
            .unwrap_or_default())
    }

    /// Does `work` and records how it went.
    pub async fn record_run(&self, run: Run, work: impl Future<Output = Result<()>>) -> Result<()> {
        let started_at = self.now();
        sql!(
            "INSERT INTO sync_runs (connection_id, part, started_at, alive_at, done, total) VALUES (?, ?, ?, ?, 0, 0)
             ON CONFLICT (connection_id, part) DO UPDATE
             SET started_at = excluded.started_at, alive_at = excluded.alive_at, done = 0, lines_read = 0",
            run.connection_id,
            run.part,
            started_at,
            started_at,
        )
        .run(&self.db)
        .await?;

        let outcome = work.await;
        let result = match &outcome {
            Ok(()) => sql!(", failure = NULL, succeeded_at = ?", started_at),
            Err(Error::Vendor(failure)) => sql!(", failure = ?", failure),
            Err(_) => sql!(""),
        };
        let finish = sql!(
            "UPDATE sync_runs SET alive_at = NULL, finished_at = ?,
                 stale_before = CASE WHEN done < total THEN stale_before END",
            self.now()
        );
        finish.then(result).then(run.only()).run(&self.db).await?;
        outcome
    }

    /// A vendor's failure is kept with the run, where pages find it, and so is not an error here.
    pub async fn unless_running(
        &self,
        Run { connection_id, part }: Run,
        work: impl Future<Output = Result<()>>,
    ) -> Result<()> {
        match self.unless_taken(format!("sync {connection_id} {part}"), work).await {
            Err(Error::Vendor(failure)) => {
                tracing::warn!(connection_id, %part, %failure, vendor_request_id = failure.request_id, "a sync failed");
                Ok(())
            }
            outcome => outcome,
        }
    }

    pub async fn forget_failure(&self, run: Run) -> Result<()> {
        sql!("UPDATE sync_runs SET failure = NULL").then(run.only()).run(&self.db).await.map(drop)
    }

    pub async fn note_progress(
        &self,
        run: Run,
        Progress { done, total, lines, .. }: Progress,
    ) -> Result<()> {
        let update = sql!(
            "UPDATE sync_runs SET alive_at = ?, done = ?, total = ?, lines_read = ?",
            self.now(),
            done,
            total,
            lines
        );
        update.then(run.only()).run(&self.db).await.map(drop)
    }

    /// What a sync on request counts as stale: all that was read before now, or before the
    /// unfinished run that it takes up.
    pub async fn begin_or_resume(&self, run: Run) -> Result<Timestamp> {
        let now = self.now();
        let upsert = sql!(
            "INSERT INTO sync_runs (connection_id, part, done, total, stale_before) VALUES (?, ?, 0, 0, ?)
             ON CONFLICT (connection_id, part) DO UPDATE SET stale_before = CASE
                 WHEN sync_runs.done < sync_runs.total AND sync_runs.stale_before > ?
                 THEN sync_runs.stale_before ELSE excluded.stale_before END
             RETURNING stale_before",
            run.connection_id,
            run.part,
            now,
            now - RESUME_WITHIN,
        );
        upsert.one(&self.db).await
    }
}

impl Progress {
    fn of(row: &Row, done: usize) -> Result<Self> {
        let (started_at, alive_at): (Option<Timestamp>, Timestamp) =
            (row.get("started_at")?, row.get("alive_at")?);
        let total: usize = row.get("total")?;
        let taken = started_at.and_then(|at| Duration::try_from(alive_at.duration_since(at)).ok());
        let time_left = taken.and_then(|taken| {
            let [done, left] = [done, total.saturating_sub(done)].map(u32::try_from);
            taken.checked_div(done.ok()?)?.checked_mul(left.ok()?)
        });
        Ok(Self { done, total, lines: row.get("lines_read")?, time_left })
    }
}

impl FromRow for Freshness {
    fn from_row(row: &Row) -> Result<Self> {
        let done: Option<usize> = row.get("running")?;
        Ok(Self {
            read_at: row.get("succeeded_at")?,
            running: done.map(|done| Progress::of(row, done)).transpose()?,
            failure: row.get("failure")?,
            finished_at: row.get("finished_at")?,
        })
    }
}
