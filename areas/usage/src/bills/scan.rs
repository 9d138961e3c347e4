//! Every line that a filter keeps, a batch at a time, for an export.

use std::{future::ready, time::Duration};

use access::prelude::*;
use anyhow::Context;
use customers::{CustomerProblem, CustomerRow};
use futures::{StreamExt, TryStreamExt, stream, stream::BoxStream};
use platform::db::Db;
use tokio::{sync::mpsc, task::JoinHandle};

use super::{CustomerLine, Dimension, LineFilter};
use crate::{UsageDesk, UsageProblem};

/// Each may hold on to one of the database's few connections.
const MAX_AT_ONCE: usize = 3;
const BATCH_SIZE: usize = 500;
/// So that the database finds one bill while another is written out.
const BILLS_AHEAD: usize = 3;
const READER_PATIENCE: Duration = Duration::from_mins(2);
const STOPPED: &str = "the export's reading stopped";

/// Some lines of one customer's bill.
type Batch = (CustomerRow, Vec<CustomerLine>);

/// One bill after another, each in the vendor's order. Dropping it stops the work.
pub struct LineScan {
    batches: mpsc::Receiver<Batch>,
    work: Option<JoinHandle<Result<()>>>,
}

impl LineScan {
    fn of(
        bills: impl Iterator<Item = Bill> + Send + 'static,
        db: Db,
        claim: impl Send + 'static,
    ) -> Self {
        let (sender, batches) = mpsc::channel(2);
        let work = tokio::spawn(async move {
            let _claim = claim;
            send_in_order(bills, &db, sender).await
        });
        Self { batches, work: Some(work) }
    }

    /// `None` only once every line has been given.
    pub async fn next(&mut self) -> Result<Option<Vec<CustomerLine>>> {
        Ok(self.next_with_customer().await?.map(|(_, lines)| lines))
    }

    /// For a scan over several connections, where a UIN does not say whose the lines are.
    pub async fn next_with_customer(&mut self) -> Result<Option<Batch>> {
        if let Some(batch) = self.batches.recv().await {
            return Ok(Some(batch));
        }
        if let Some(work) = self.work.take() {
            work.await.context(STOPPED)??;
        }
        Ok(None)
    }
}

impl UsageDesk {
    /// By UIN.
    pub async fn scan_bill_lines(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: LineFilter,
    ) -> Result<LineScan> {
        let revisions = self.billed_connection(actor, connection, &filter).await?;
        let connection_id = revisions.connection_id;
        let claim = self.claim_scan()?;
        let summary = self.summarise(&revisions, month, &filter, Dimension::Customer).await?;
        let bills = summary.line_counts().into_iter().map(move |(uin, line_count)| Bill {
            is_short: line_count <= BATCH_SIZE,
            ..Bill::of(CustomerRow { connection_id, uin }, month, &filter)
        });
        Ok(LineScan::of(bills, self.db.clone(), claim))
    }

    /// Whole bills on any connections, in the order given.
    pub fn scan_bills(
        &self,
        actor: &Actor,
        customers: Vec<CustomerRow>,
        month: Month,
    ) -> Result<LineScan> {
        actor.require(Permission::Read)?;
        if !customers.iter().all(|one| actor.reaches(one.connection_id)) {
            return Err(Error::not_found(CustomerProblem::NoSuchCustomer));
        }
        let bills =
            customers.into_iter().map(move |one| Bill::of(one, month, &LineFilter::default()));
        Ok(LineScan::of(bills, self.db.clone(), self.claim_scan()?))
    }

    fn claim_scan(&self) -> Result<impl Send + use<>> {
        let claim = (0..MAX_AT_ONCE).find_map(|slot| self.jobs.claim(format!("scan {slot}")));
        claim.ok_or(Error::refused(UsageProblem::TooManyExports))
    }
}

/// One statement, so that a sync which replaces the bill meanwhile cannot mix two copies.
struct Bill {
    customer: CustomerRow,
    lines: Sql,
    is_short: bool,
}

impl Bill {
    fn of(customer: CustomerRow, month: Month, filter: &LineFilter) -> Self {
        let lines = filter.lines_of(customer.connection_id, month, customer.uin);
        Self { customer, lines: lines.then(sql!("ORDER BY ordinal")), is_short: false }
    }

    /// A short one is read at once and whole, so it keeps no connection while it waits for its
    /// turn. A long one is read only then.
    fn begin(self, db: &Db) -> BoxStream<'_, Result<Batch>> {
        let customer = self.customer;
        let batches = if self.is_short {
            let db = db.clone();
            let reading = tokio::spawn(async move { self.lines.all(&db).await });
            stream::once(async { reading.await.context(STOPPED)? }).boxed()
        } else {
            self.lines.stream(db).try_chunks(BATCH_SIZE).map_err(|failed| failed.1).boxed()
        };
        batches.map_ok(move |lines| (customer, lines)).boxed()
    }
}

async fn send_in_order(
    bills: impl Iterator<Item = Bill>,
    db: &Db,
    sender: mpsc::Sender<Batch>,
) -> Result<()> {
    let begun = stream::iter(bills).map(|bill| ready(bill.begin(db))).buffered(BILLS_AHEAD);
    let mut batches = begun.flatten();
    while let Some(batch) = batches.try_next().await? {
        let sent = sender.send_timeout(batch, READER_PATIENCE).await;
        sent.ok().context("the export was not read to its end")?;
    }
    Ok(())
}
