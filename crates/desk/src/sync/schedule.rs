//! What the background worker reads, and how often.

use std::{collections::BTreeSet, time::Duration};

use futures::future::join_all;
use model::Month;

use super::Part;
use crate::{Desk, Error, Result};

const CREDIT_EVERY: Duration = Duration::from_mins(1);
const CUSTOMERS_EVERY: Duration = Duration::from_mins(10);
/// The vendor itself takes about this long to show a line.
const OPEN_BILLS_EVERY: Duration = Duration::from_hours(1);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_mins(1);

impl Desk {
    /// One round of background syncing. Rounds may overlap: each skips what another is doing.
    pub async fn sync_what_is_due(&self) -> Result<()> {
        let connections = self.all_connections().await?;
        let rounds: Vec<_> =
            connections.iter().map(|connection| self.sync_due_parts(connection.id)).collect();
        join_all(rounds).await.into_iter().collect()
    }

    async fn sync_due_parts(&self, connection_id: i64) -> Result<()> {
        self.if_due(
            connection_id,
            Part::Customers,
            CUSTOMERS_EVERY,
            self.sync_customers(connection_id),
        )
        .await?;
        if self.run_of(connection_id, Part::Customers).await?.read_at.is_none() {
            return Ok(());
        }
        let (credit, histories, bills) = tokio::join!(
            self.if_due(connection_id, Part::Credit, CREDIT_EVERY, self.sync_credit(connection_id)),
            self.if_due(
                connection_id,
                Part::Histories,
                Duration::ZERO,
                self.sync_histories(connection_id)
            ),
            self.sync_due_bills(connection_id),
        );
        credit.and(histories).and(bills)
    }

    /// This month and the last, and any other that was asked for, until each has been read once
    /// after it closed.
    async fn sync_due_bills(&self, connection_id: i64) -> Result<()> {
        let Some(_claim) = self.jobs.claim(format!("due bills {connection_id}")) else {
            return Ok(());
        };
        let mut months: BTreeSet<Month> =
            Month::containing(self.now()).and_earlier().take(2).collect();
        months.extend(self.months_asked_for(connection_id).await?);
        for month in months.into_iter().rev() {
            let now = self.now();
            let stale_before =
                if month.is_open(now) { now - OPEN_BILLS_EVERY } else { month.closes_at() };
            let work = self.sync_bills(connection_id, month, stale_before);
            self.if_due(connection_id, Part::Bills(month), Duration::ZERO, work).await?;
        }
        Ok(())
    }

    async fn if_due(
        &self,
        connection_id: i64,
        part: Part,
        every: Duration,
        work: impl Future<Output = Result<()>>,
    ) -> Result<()> {
        let latest = self.run_of(connection_id, part).await?;
        let pause = if latest.failure.is_some() { PAUSE_AFTER_FAILURE } else { every };
        if latest.finished_at.is_some_and(|finished_at| self.now() < finished_at + pause) {
            return Ok(());
        }
        self.unless_running(connection_id, part, work).await
    }

    /// A vendor's failure is kept with the run, where pages find it, and so is not an error here.
    pub(super) async fn unless_running(
        &self,
        connection_id: i64,
        part: Part,
        work: impl Future<Output = Result<()>>,
    ) -> Result<()> {
        let Some(_claim) = self.jobs.claim(format!("sync {connection_id} {part}")) else {
            return Ok(());
        };
        match work.await {
            Err(Error::Vendor(failure)) => {
                tracing::warn!(connection_id, %part, %failure, request_id = failure.request_id, "a sync failed");
                Ok(())
            }
            outcome => outcome,
        }
    }
}
