//! The record of each sync's latest run, which pages read to say how fresh they are.

use std::{fmt, time::Duration};

use jiff::Timestamp;
use model::{Month, VendorFailure};

use crate::{
    Desk, Error, Result,
    access::Actor,
    db::{FromRow, Row, Sql, sql},
};

/// A run that has been silent this long died with its process.
const SILENCE_LIMIT: Duration = Duration::from_mins(5);

/// A part of the mirror that is synced as one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The customers with their credit, and the partner's own credit.
    Customers,
    /// Credit alone, which takes only two calls.
    Credit,
    Histories,
    Bills(Month),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Freshness {
    /// When the last successful run began.
    pub read_at: Option<Timestamp>,
    pub running: Option<Progress>,
    /// Why the latest run failed.
    pub failure: Option<VendorFailure>,
    pub(super) finished_at: Option<Timestamp>,
}

/// Counted in customers. `total` is zero while it is not known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Run {
    pub(super) connection_id: i64,
    pub(super) part: Part,
}

impl Run {
    fn only(self) -> Sql {
        sql!("WHERE connection_id = ? AND part = ?", self.connection_id, self.part.to_string())
    }
}

impl Desk {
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

    pub(crate) async fn run_of(&self, connection_id: i64, part: Part) -> Result<Freshness> {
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
    pub(super) async fn record_run(
        &self,
        run: Run,
        work: impl Future<Output = Result<()>>,
    ) -> Result<()> {
        let started_at = self.now();
        sql!(
            "INSERT INTO sync_runs (connection_id, part, alive_at, done, total) VALUES (?, ?, ?, 0, 0)
             ON CONFLICT (connection_id, part) DO UPDATE SET alive_at = excluded.alive_at, done = 0, total = 0",
            run.connection_id,
            run.part.to_string(),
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
        let finish = sql!("UPDATE sync_runs SET alive_at = NULL, finished_at = ?", self.now());
        finish.then(result).then(run.only()).run(&self.db).await?;
        outcome
    }

    pub(super) async fn note_progress(
        &self,
        run: Run,
        Progress { done, total }: Progress,
    ) -> Result<()> {
        let update =
            sql!("UPDATE sync_runs SET alive_at = ?, done = ?, total = ?", self.now(), done, total);
        update.then(run.only()).run(&self.db).await.map(drop)
    }

    /// Every month that a sync was ever begun for.
    pub(super) async fn months_asked_for(&self, connection_id: i64) -> Result<Vec<Month>> {
        let parts = sql!("SELECT part FROM sync_runs WHERE connection_id = ?", connection_id)
            .all::<String>(&self.db)
            .await?;
        Ok(parts.iter().filter_map(|part| part.strip_prefix("bills ")?.parse().ok()).collect())
    }
}

/// The name under which the part's run is stored.
impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Customers => formatter.write_str("customers"),
            Self::Credit => formatter.write_str("credit"),
            Self::Histories => formatter.write_str("histories"),
            Self::Bills(month) => write!(formatter, "bills {month}"),
        }
    }
}

impl FromRow for Freshness {
    fn from_row(row: &Row) -> Result<Self> {
        let total = row.get("total")?;
        Ok(Self {
            read_at: row.get("succeeded_at")?,
            running: row.get::<Option<usize>>("running")?.map(|done| Progress { done, total }),
            failure: row.get("failure")?,
            finished_at: row.get("finished_at")?,
        })
    }
}
