//! The syncs that cost calls for every customer: bills and allocation histories.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    time::Duration,
};

use cloud::{Priority, tencent::partner::Partner};
use futures::{StreamExt, stream};
use jiff::Timestamp;
use model::{Month, Remedy, Uin};

use super::{Part, Progress, run::Run};
use crate::{Desk, Error, Result, customers::mirror::CustomerRow, db::sql, jobs::uninterrupted};

/// Enough to use the whole rate limit when each reply takes most of a second.
const AT_ONCE: usize = 4;
/// This many failures in a row mean that the vendor is at fault, not a customer.
const GIVE_UP_AFTER: usize = 12;
const NOTE_PROGRESS_EVERY: Duration = Duration::from_secs(1);

impl Desk {
    /// Reads the bills that were last read before `stale_before`, or that failed.
    pub(super) async fn sync_bills(
        &self,
        connection_id: i64,
        month: Month,
        stale_before: Timestamp,
    ) -> Result<()> {
        let stale = sql!(
            "SELECT customers.uin FROM customers LEFT JOIN customer_bills AS bills
                 ON bills.connection_id = customers.connection_id AND bills.uin = customers.uin AND month = ?
             WHERE customers.connection_id = ? AND left_at IS NULL
                 AND (read_at IS NULL OR read_at < ? OR failure IS NOT NULL)
             ORDER BY CASE WHEN failure IS NULL THEN 0 ELSE 1 END, read_at NULLS FIRST, customers.uin",
            month,
            connection_id,
            stale_before,
        );
        self.sync_each(Run { connection_id, part: Part::Bills(month) }, stale.all(&self.db).await?)
            .await
    }

    /// Only an allocation moves total credit, so a history is read again only when that has moved.
    pub(super) async fn sync_histories(&self, connection_id: i64) -> Result<()> {
        let changed = sql!(
            "SELECT uin FROM customers WHERE connection_id = ? AND left_at IS NULL
                 AND (history_read_at IS NULL OR credit_total IS DISTINCT FROM credit_total_at_history)
             ORDER BY uin",
            connection_id,
        );
        self.sync_each(Run { connection_id, part: Part::Histories }, changed.all(&self.db).await?)
            .await
    }

    /// One customer's failure does not stop the others. The first failure is the run's.
    async fn sync_each(&self, run: Run, customers: Vec<Uin>) -> Result<()> {
        if customers.is_empty() {
            let latest = self.run_of(run.connection_id, run.part).await?;
            if latest.failure.is_none() && latest.running.is_none() {
                return Ok(());
            }
        }
        self.record_run(run, async {
            let partner = self.partner(run.connection_id, Priority::Background).await?;
            let mut progress = Progress { done: 0, total: customers.len() };
            self.note_progress(run, progress).await?;
            let (mut noted_at, mut outcome) = (self.now(), Ok(()));
            let failures_in_a_row = AtomicUsize::new(0);

            // Each customer has a task of its own, so that one holding a transaction is never
            // left unpolled while this loop waits on the database.
            let mut results = stream::iter(customers)
                .take_while(|_| {
                    std::future::ready(failures_in_a_row.load(Ordering::Relaxed) < GIVE_UP_AFTER)
                })
                .map(|uin| uninterrupted(self.clone().sync_one(partner.clone(), run, uin)))
                .buffer_unordered(AT_ONCE);
            while let Some(result) = results.next().await {
                match &result {
                    Ok(()) => failures_in_a_row.store(0, Ordering::Relaxed),
                    Err(Error::Vendor(failure)) if failure.remedy() != Remedy::FixSetup => {
                        failures_in_a_row.fetch_add(1, Ordering::Relaxed);
                    }
                    Err(_) => failures_in_a_row.store(GIVE_UP_AFTER, Ordering::Relaxed),
                }
                outcome = outcome.and(result);
                progress.done += 1;
                if noted_at + NOTE_PROGRESS_EVERY < self.now() {
                    self.note_progress(run, progress).await?;
                    noted_at = self.now();
                }
            }
            outcome
        })
        .await
    }

    async fn sync_one(self, partner: Partner, run: Run, uin: Uin) -> Result<()> {
        let customer = CustomerRow { connection_id: run.connection_id, uin };
        match run.part {
            Part::Bills(month) => self.copy_bill(&partner, customer, month).await,
            _ => self.read_history(&partner, customer).await.map(drop),
        }
    }
}
