//! Every line that a filter keeps, a batch at a time, for an export.

use std::{pin::pin, time::Duration};

use anyhow::Context;
use futures::TryStreamExt;
use model::{Month, Problem, Uin};
use tokio::{sync::mpsc, task::JoinHandle};

use super::{CustomerLine, Dimension, LineFilter};
use crate::{Desk, Error, Result, access::Actor, db::sql};

/// Each takes up one of the database's few connections.
const MAX_AT_ONCE: usize = 3;
const BATCH_SIZE: usize = 500;
const READER_PATIENCE: Duration = Duration::from_mins(2);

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
            work.await.context("the export's reading stopped")??;
        }
        Ok(None)
    }
}

impl Desk {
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
        let claim = claim.ok_or(Error::Refused(Problem::TooManyExports))?;
        let summary = self.summarise(&revisions, month, &filter, Dimension::Customer).await?;
        let (desk, (sender, batches)) = (self.clone(), mpsc::channel(2));
        let work = tokio::spawn(async move {
            let _claim = claim;
            for uin in summary.customers() {
                desk.scan_customer(connection_id, month, uin, &filter, &sender).await?;
            }
            Ok(())
        });
        Ok(LineScan { batches, work: Some(work) })
    }

    /// In one statement, so that a sync which replaces the bill meanwhile cannot mix two copies.
    async fn scan_customer(
        &self,
        connection_id: i64,
        month: Month,
        uin: Uin,
        filter: &LineFilter,
        sender: &mpsc::Sender<Vec<CustomerLine>>,
    ) -> Result<()> {
        let lines = filter.lines_of(connection_id, month, uin).then(sql!("ORDER BY ordinal"));
        let mut batches = pin!(lines.stream(&self.db).try_chunks(BATCH_SIZE));
        while let Some(batch) = batches.try_next().await.map_err(|failed| failed.1)? {
            let sent = sender.send_timeout(batch, READER_PATIENCE).await;
            sent.ok().context("the export was not read to its end")?;
        }
        Ok(())
    }
}
