//! The syncs that cost calls for every customer: bills, their checks and allocation histories.

use std::{
    collections::BTreeSet,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::Duration,
};

use access::prelude::*;
use cloud::{Priority, tencent::partner::Partner};
use connections::runs::{Part, Progress, Run};
use customers::CustomerRow;
use futures::{StreamExt, stream};
use model::Remedy;
use platform::jobs::uninterrupted;
use tokio::time::{Instant, timeout_at};
use usage::{
    UsageDesk,
    bills::{Bill, Depth, Reading},
};

use crate::Desk;

/// Enough to use the whole rate limit when each reply takes most of a second.
const AT_ONCE: usize = 4;
/// This many failures in a row mean that the vendor is at fault, not a customer.
const GIVE_UP_AFTER: usize = 12;
const NOTE_PROGRESS_EVERY: Duration = Duration::from_secs(1);

impl Desk {
    /// Only an allocation moves total credit, so a history is read again only when that has moved.
    async fn histories_to_read(&self, connection_id: i64) -> Result<Vec<Uin>> {
        let changed = sql!(
            "SELECT uin FROM customers WHERE connection_id = ? AND left_at IS NULL
                 AND (history_read_at IS NULL OR credit_total IS DISTINCT FROM credit_total_at_history)
             ORDER BY uin",
            connection_id,
        );
        let mut due = BTreeSet::from_iter(changed.all::<Uin>(&self.db).await?);
        due.extend(self.credit.awaiting_a_reference(connection_id).await?);
        Ok(due.into_iter().collect())
    }

    /// `None` if there is nothing to do, not even a failed or cut-off run to put right.
    pub(super) async fn customers_to_sync(
        &self,
        Run { connection_id, part }: Run,
        stale_before: Timestamp,
    ) -> Result<Option<Vec<Uin>>> {
        let customers = match part {
            Part::Bills(month) => {
                self.usage.bills_to_read(connection_id, month, stale_before).await?
            }
            Part::Checks(month) => {
                self.usage.bills_to_check(connection_id, month, stale_before).await?
            }
            _ => self.histories_to_read(connection_id).await?,
        };
        if customers.is_empty() {
            let latest = self.connections.run_of(connection_id, part).await?;
            if latest.failure.is_none() && latest.running.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(customers))
    }

    pub(super) async fn sync_each(&self, run: Run, stale_before: Timestamp) -> Result<()> {
        match self.customers_to_sync(run, stale_before).await? {
            Some(customers) => {
                self.connections.record_run(run, self.work_through(run, customers)).await
            }
            None => Ok(()),
        }
    }

    /// One customer's failure does not stop the others. The first failure is the run's.
    async fn work_through(&self, run: Run, customers: Vec<Uin>) -> Result<()> {
        let mut progress = Progress { total: customers.len(), ..Progress::default() };
        self.connections.note_progress(run, progress).await?;
        let partner = self.connections.partner(run.connection_id, Priority::Background).await?;
        let (failures_in_a_row, lines_read) = (AtomicUsize::new(0), Arc::new(AtomicUsize::new(0)));

        // Each customer has a task of its own, so that one holding a transaction is never left
        // unpolled while this loop waits on the database.
        let mut results = stream::iter(customers)
            .take_while(|_| {
                std::future::ready(failures_in_a_row.load(Ordering::Relaxed) < GIVE_UP_AFTER)
            })
            .map(|uin| {
                uninterrupted(self.clone().sync_one(partner.clone(), run, uin, lines_read.clone()))
            })
            .buffer_unordered(AT_ONCE);
        let (mut outcome, mut note_at) = (Ok(()), Instant::now() + NOTE_PROGRESS_EVERY);
        loop {
            // A large bill takes minutes, in which the run must not look dead.
            match timeout_at(note_at, results.next()).await {
                Ok(None) => {
                    return self.connections.note_progress(run, progress).await.and(outcome);
                }
                Ok(Some(result)) => {
                    match &result {
                        Ok(()) => failures_in_a_row.store(0, Ordering::Relaxed),
                        Err(Error::Vendor(failure)) if failure.remedy() != Remedy::FixSetup => {
                            failures_in_a_row.fetch_add(1, Ordering::Relaxed);
                        }
                        Err(_) => failures_in_a_row.store(GIVE_UP_AFTER, Ordering::Relaxed),
                    }
                    outcome = outcome.and(result);
                    progress.done += 1;
                }
                Err(_) => {
                    progress.lines = lines_read.load(Ordering::Relaxed);
                    self.connections.note_progress(run, progress).await?;
                    note_at = Instant::now() + NOTE_PROGRESS_EVERY;
                }
            }
        }
    }

    async fn sync_one(
        self,
        partner: Partner,
        run: Run,
        uin: Uin,
        lines_read: Arc<AtomicUsize>,
    ) -> Result<()> {
        let customer = CustomerRow { connection_id: run.connection_id, uin };
        let (Part::Bills(month) | Part::Checks(month)) = run.part else {
            return self.credit.read_history(&partner, customer).await.map(drop);
        };
        let reading = Reading {
            desk: UsageDesk::clone(&self.usage),
            partner,
            bill: Bill { customer, month },
            lines_read,
        };
        match run.part {
            Part::Bills(_) => Box::pin(reading.copy(Depth::NewLines)).await,
            _ => Box::pin(reading.check()).await,
        }
    }
}
