//! What the background worker reads, and how often.

use std::time::Duration;

use access::prelude::*;
use connections::{
    Connection, Feature,
    runs::{Part, Run, is_recent},
};
use futures::future::join_all;
use model::{Cause, VendorFailure};
use usage::bills::MAX_MONTHS_BACK;

use crate::Desk;

const CREDIT_EVERY: Duration = Duration::from_mins(1);
const CUSTOMERS_EVERY: Duration = Duration::from_mins(10);
const VOUCHERS_EVERY: Duration = Duration::from_hours(1);
/// The vendor itself takes about this long to show a line.
const OPEN_BILLS_EVERY: Duration = Duration::from_hours(1);
/// Cost cannot be read from where the last reading stopped, so each one is of the whole month.
const OPEN_COSTS_EVERY: Duration = Duration::from_hours(6);
/// The vendor's total for a past month is watched, to find changes after it closed.
const RECHECK_EVERY: Duration = Duration::from_hours(24);
/// The vendor gives one total a second, and old months may use a quarter of that.
const TIME_FOR_AN_OLD_CHECK: Duration = Duration::from_secs(4);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_mins(1);
const PAUSE_AFTER_FAILED_COSTS: Duration = Duration::from_mins(10);
const PAUSE_AFTER_DENIED_COSTS: Duration = Duration::from_hours(1);

impl Desk {
    /// One round of background syncing. Rounds may overlap, on any node: each skips what another
    /// is doing.
    pub async fn sync_what_is_due(&self) -> Result<()> {
        let connections = self.connections.connections_with(Feature::Reselling).await?;
        let rounds: Vec<_> =
            connections.iter().map(|connection| self.sync_due_parts(connection)).collect();
        join_all(rounds).await.into_iter().collect()
    }

    async fn sync_due_parts(&self, connection: &Connection) -> Result<()> {
        let connection_id = connection.id;
        let whole = |part| self.sync_if_due(Run { connection_id, part }, self.now());
        whole(Part::Customers).await?;
        let is_unread =
            self.connections.run_of(connection_id, Part::Customers).await?.read_at.is_none();
        if is_unread || connection.twin_of.is_some() {
            return Ok(());
        }
        let (sub_resellers, vouchers, credit, histories, bills) = tokio::join!(
            whole(Part::SubResellers),
            whole(Part::Vouchers),
            whole(Part::Credit),
            whole(Part::Histories),
            self.sync_due_bills(connection_id),
        );
        credit.and(histories).and(bills).and(sub_resellers).and(vouchers)
    }

    /// Five queues, so that no backfill, slow check or cost holds up the open month's lines.
    async fn sync_due_bills(&self, connection_id: i64) -> Result<()> {
        let months = self.usage.months_kept(connection_id).await?;
        let (open, closed): (Vec<Month>, Vec<Month>) =
            months.iter().partition(|month| month.is_open(self.now()));
        let (recent, old): (Vec<Month>, Vec<Month>) =
            months.iter().partition(|&&month| is_recent(month, self.now()));
        let (open, closed, checks, old_checks, costs) = tokio::join!(
            self.work_off(connection_id, "open bills", open, Part::Bills),
            self.work_off(connection_id, "closed bills", closed, Part::Bills),
            self.work_off(connection_id, "checks", recent, Part::Checks),
            Box::pin(self.check_old_months(connection_id, old)),
            self.work_off(connection_id, "costs", months.clone(), Part::Costs),
        );
        open.and(closed).and(checks).and(old_checks).and(costs)
    }

    async fn work_off(
        &self,
        connection_id: i64,
        queue: &str,
        months: Vec<Month>,
        part_of: fn(Month) -> Part,
    ) -> Result<()> {
        let Some(_claim) = self.jobs.claim(format!("{queue} {connection_id}")) else {
            return Ok(());
        };
        for month in months {
            let (part, now) = (part_of(month), self.now());
            let stale_before = match part {
                Part::Costs(_) if month.is_open(now) => now - OPEN_COSTS_EVERY,
                _ if month.is_open(now) => now - OPEN_BILLS_EVERY,
                Part::Checks(_) => now - RECHECK_EVERY,
                _ => month.closes_at(),
            };
            self.sync_if_due(Run { connection_id, part }, stale_before).await?;
        }
        Ok(())
    }

    /// Once, unless the month has been issued: then a change must still be charged.
    async fn check_old_months(&self, connection_id: i64, months: Vec<Month>) -> Result<()> {
        let Some(_claim) = self.jobs.claim(format!("old checks {connection_id}")) else {
            return Ok(());
        };
        let mut issued = Vec::new();
        let oldest = Month::containing(self.now()).and_earlier().nth(MAX_MONTHS_BACK);
        for &month in months.iter().filter(|&&month| Some(month) >= oldest) {
            let any = sql!(
                "SELECT uin FROM closed_bills WHERE connection_id = ? AND month = ?",
                connection_id,
                month
            );
            issued.extend(any.exists(&self.db).await?.then_some(month));
        }
        let customers =
            sql!("SELECT COUNT(*) FROM customers WHERE connection_id = ?", connection_id);
        let bills = if issued.is_empty() {
            0
        } else {
            customers.one::<usize>(&self.db).await? * issued.len()
        };
        let every =
            RECHECK_EVERY.max(TIME_FOR_AN_OLD_CHECK * u32::try_from(bills).unwrap_or_default());
        for month in months {
            let stale_before =
                if issued.contains(&month) { self.now() - every } else { month.closes_at() };
            self.sync_if_due(Run { connection_id, part: Part::Checks(month) }, stale_before)
                .await?;
        }
        Ok(())
    }

    async fn sync_if_due(&self, run: Run, stale_before: Timestamp) -> Result<()> {
        if !self.is_due(run, stale_before).await? {
            return Ok(());
        }
        let work = async {
            if self.is_due(run, stale_before).await? {
                self.sync_stale(run.connection_id, run.part, stale_before).await?;
            }
            Ok(())
        };
        self.connections.unless_running(run, Box::pin(work)).await
    }

    async fn is_due(&self, run: Run, stale_before: Timestamp) -> Result<bool> {
        let every = match run.part {
            Part::Credit => Some(CREDIT_EVERY),
            Part::Customers | Part::SubResellers => Some(CUSTOMERS_EVERY),
            Part::Vouchers => Some(VOUCHERS_EVERY),
            Part::Histories | Part::Bills(_) | Part::Checks(_) | Part::Costs(_) => None,
        };
        let latest = self.connections.run_of(run.connection_id, run.part).await?;
        let pause = latest
            .failure
            .as_ref()
            .map(|failure| pause_after(run.part, failure, self.now()))
            .or(every);
        if latest.finished_at.zip(pause).is_some_and(|(at, pause)| self.now() < at + pause) {
            return Ok(false);
        }
        if let Part::Costs(month) = run.part {
            return Ok(latest.failure.is_some()
                || self.usage.is_cost_stale(run.connection_id, month, stale_before).await?);
        }
        Ok(every.is_some() || self.customers_to_sync(run, stale_before).await?.is_some())
    }
}

fn pause_after(part: Part, failure: &VendorFailure, now: Timestamp) -> Duration {
    match (part, failure.cause) {
        _ if part.is_off_the_record(failure, now) => RECHECK_EVERY,
        (Part::Costs(_), Cause::NotPermitted) => PAUSE_AFTER_DENIED_COSTS,
        (Part::Costs(_), _) => PAUSE_AFTER_FAILED_COSTS,
        _ => PAUSE_AFTER_FAILURE,
    }
}
