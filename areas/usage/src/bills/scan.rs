//! Every line that a filter keeps, a batch at a time, for an export.

use std::{future::ready, time::Duration};

use access::prelude::*;
use anyhow::Context;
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

/// By UIN, then in the vendor's order. Dropping it stops the work.
pub struct LineScan {
    batches: mpsc::Receiver<Vec<CustomerLine>>,
    work: Option<JoinHandle<Result<()>>>,
}

impl LineScan {
    /// `None` only once every line has been given.
    pub async fn next(&mut self) -> Result<Option<Vec<CustomerLine>>> {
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
    pub async fn scan_bill_lines(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        filter: LineFilter,
    ) -> Result<LineScan> {
        let revisions = self.billed_connection(actor, connection, &filter).await?;
        let connection_id = revisions.connection_id;
        let claim = (0..MAX_AT_ONCE).find_map(|slot| self.jobs.claim(format!("scan {slot}")));
        let claim = claim.ok_or(Error::refused(UsageProblem::TooManyExports))?;
        let summary = self.summarise(&revisions, month, &filter, Dimension::Customer).await?;
        let (db, (sender, batches)) = (self.db.clone(), mpsc::channel(2));
        let bills = summary.line_counts().into_iter().map(move |(uin, line_count)| Bill {
            lines: filter.lines_of(connection_id, month, uin).then(sql!("ORDER BY ordinal")),
            is_short: line_count <= BATCH_SIZE,
        });
        let work = tokio::spawn(async move {
            let _claim = claim;
            send_in_order(bills, &db, sender).await
        });
        Ok(LineScan { batches, work: Some(work) })
    }
}

/// One statement, so that a sync which replaces the bill meanwhile cannot mix two copies.
struct Bill {
    lines: Sql,
    is_short: bool,
}

impl Bill {
    /// A short one is read at once and whole, so it keeps no connection while it waits for its
    /// turn. A long one is read only then.
    fn begin(self, db: &Db) -> BoxStream<'_, Result<Vec<CustomerLine>>> {
        if self.is_short {
            let db = db.clone();
            let reading = tokio::spawn(async move { self.lines.all(&db).await });
            stream::once(async { reading.await.context(STOPPED)? }).boxed()
        } else {
            self.lines.stream(db).try_chunks(BATCH_SIZE).map_err(|failed| failed.1).boxed()
        }
    }
}

async fn send_in_order(
    bills: impl Iterator<Item = Bill>,
    db: &Db,
    sender: mpsc::Sender<Vec<CustomerLine>>,
) -> Result<()> {
    let begun = stream::iter(bills).map(|bill| ready(bill.begin(db))).buffered(BILLS_AHEAD);
    let mut batches = begun.flatten();
    while let Some(batch) = batches.try_next().await? {
        let sent = sender.send_timeout(batch, READER_PATIENCE).await;
        sent.ok().context("the export was not read to its end")?;
    }
    Ok(())
}
