//! Issues all of a month's drafts that are ready, a few at a time.

use std::time::Duration;

use access::prelude::*;
use connections::Connection;
use customers::CustomerRow;
use platform::jobs::uninterrupted;
use usage::bills::Bill;

use super::{Checklist, Draft, Heading, Hindrance, Whose};
use crate::{BillingDesk, BillingProblem, company::Company};

/// Keeps each transaction short, since no other change can be made meanwhile.
const STATEMENTS_PER_TRANSACTION: usize = 50;
const CLICK_PATIENCE: Duration = Duration::from_secs(2);
/// A close that has not moved for this long has lost its process.
const SILENT_AFTER: Duration = Duration::from_secs(30);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Closed {
    /// By this call.
    pub issued: Vec<Heading>,
    /// What keeps the rest from being issued.
    pub hindrances: Vec<Hindrance>,
    /// The customers whose statement has still to be issued.
    pub left: Vec<Draft>,
    /// As in the checklist.
    pub unreadable: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CloseProgress {
    pub done: usize,
    pub total: usize,
    /// Otherwise it was cut off.
    pub is_running: bool,
}

/// A close that has begun. Dropping it leaves the rest as drafts.
pub struct Closing {
    desk: BillingDesk,
    actor: Actor,
    connection: Connection,
    month: Month,
    ready: Vec<Draft>,
    done: usize,
}

#[derive(FromRow)]
struct Run {
    alive_at: Option<Timestamp>,
    done: usize,
    total: usize,
}

impl BillingDesk {
    /// Of every draft that nothing stands in the way of.
    pub async fn begin_close(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Closing> {
        Ok(self.plan_close(actor, connection, month).await?.0)
    }

    /// The whole of [`Self::begin_close`] in one call.
    pub async fn close_month(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Closed> {
        let issued = self.begin_close(actor, connection, month).await?.issue_all().await?;
        let Checklist { hindrances, drafts, unreadable, .. } =
            self.checklist(actor, connection, month).await?;
        Ok(Closed { issued, hindrances, left: drafts, unreadable })
    }

    /// For the checklist that a person reviewed. Returns how many it issued, or `None` if it goes on
    /// in the background.
    pub async fn close_as_reviewed(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        mark: &str,
    ) -> Result<Option<usize>> {
        let (closing, checklist) = self.plan_close(actor, connection, month).await?;
        if self.close_progress(actor, connection, month).await?.is_some_and(|run| run.is_running) {
            return Ok(None);
        }
        if !closing.ready.is_empty() {
            if mark != checklist.mark() {
                return Err(Error::refused(BillingProblem::DraftOutdated));
            }
            Company::require_name(&self.db).await?;
            closing.note_progress().run(&self.db).await?;
        }
        let issued = tokio::time::timeout(CLICK_PATIENCE, uninterrupted(closing.issue_all())).await;
        Ok(issued.ok().transpose()?.map(|issued| issued.len()))
    }

    /// `None` unless a close is under way or was cut off.
    pub async fn close_progress(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<Option<CloseProgress>> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let run = sql!("SELECT * FROM close_runs").then(only(connection_id, month));
        Ok(run.optional(&self.db).await?.map(|Run { alive_at, done, total }| {
            let is_running = alive_at.is_some_and(|at| self.now() < at + SILENT_AFTER);
            CloseProgress { done, total, is_running }
        }))
    }

    async fn plan_close(
        &self,
        actor: &Actor,
        name: &str,
        month: Month,
    ) -> Result<(Closing, Checklist)> {
        actor.require(Permission::Bill)?;
        let connection = self.connections.connection(actor, name).await?;
        if month.is_open(self.now()) {
            return Err(Error::refused(BillingProblem::MonthStillOpen));
        }
        let checklist = self.checklist(actor, name, month).await?;
        let (desk, actor, ready) =
            (self.clone(), actor.clone(), checklist.ready().cloned().collect());
        Ok((Closing { desk, actor, connection, month, ready, done: 0 }, checklist))
    }
}

impl Closing {
    /// Commits the next few. `None` once the close has ended.
    pub async fn issue_more(&mut self) -> Result<Option<Vec<Heading>>> {
        if self.done == self.ready.len() {
            return self.end().await.map(|()| None);
        }
        let issued = Box::pin(self.issue_some()).await;
        if issued.is_err() {
            // If this fails too, the run falls silent, which says the same a little later.
            let _ = self.stop().await;
        }
        issued.map(Some)
    }

    /// Lets the rest be issued at once, by anyone.
    pub async fn stop(&self) -> Result<()> {
        let stop = sql!("UPDATE close_runs SET alive_at = NULL");
        stop.then(only(self.connection.id, self.month)).run(&self.desk.db).await.map(drop)
    }

    async fn issue_all(mut self) -> Result<Vec<Heading>> {
        let mut all = Vec::new();
        while let Some(issued) = self.issue_more().await? {
            all.extend(issued);
        }
        Ok(all)
    }

    /// Each is worked out again under the lock, and is left if it has changed or been issued since.
    async fn issue_some(&mut self) -> Result<Vec<Heading>> {
        let Self { desk, actor, connection, month, .. } = &*self;
        let reviewed =
            &self.ready[self.done..self.ready.len().min(self.done + STATEMENTS_PER_TRANSACTION)];
        let [first, last] = [0, reviewed.len() - 1].map(|index| reviewed[index].uin.number());
        let (connection_id, mut issued) = (connection.id, Vec::new());
        let mut tx = desk.db.write_bulk().await?;
        let whose = Whose { connection_id, first, last };
        let drafts = desk.drafts(connection, whose, *month, &mut (&mut tx).into()).await?;
        for draft in drafts.open.into_iter().filter(|draft| reviewed.contains(draft)) {
            let Draft { uin, content: Some(content), withheld, .. } = draft else { continue };
            let bill = Bill { customer: CustomerRow { connection_id, uin }, month: *month };
            issued.push(desk.issue(actor, bill, content, &withheld, &mut tx).await?);
        }
        self.done += reviewed.len();
        self.note_progress().run(&mut tx).await?;
        tx.commit().await.map(|()| issued)
    }

    fn note_progress(&self) -> Sql {
        sql!(
            "INSERT INTO close_runs (connection_id, month, alive_at, done, total) VALUES (?, ?, ?, ?, ?)
             ON CONFLICT (connection_id, month) DO UPDATE
             SET alive_at = excluded.alive_at, done = excluded.done, total = excluded.total",
            self.connection.id,
            self.month,
            self.desk.now(),
            self.done,
            self.ready.len(),
        )
    }

    async fn end(&self) -> Result<()> {
        let mut tx = self.desk.db.write().await?;
        self.desk.close_empty_bills(self.connection.id, self.month, &mut tx).await?;
        sql!("DELETE FROM close_runs")
            .then(only(self.connection.id, self.month))
            .run(&mut tx)
            .await?;
        tx.commit().await
    }
}

fn only(connection_id: i64, month: Month) -> Sql {
    sql!("WHERE connection_id = ? AND month = ?", connection_id, month)
}
