//! Issues all of a month's drafts that are ready, a few at a time.

use std::time::Duration;

use access::prelude::*;
use jiff::civil::Date;
use platform::jobs::uninterrupted;

use super::{Checklist, Draft, Heading, Hindrance, Invoice, TypedIssue};
use crate::{
    BillingDesk, BillingProblem,
    business::Business,
    companies::{Account, Whose, load_companies},
};

/// Keeps each transaction short, since no other change can be made meanwhile.
const INVOICES_PER_TRANSACTION: usize = 50;
const CLICK_PATIENCE: Duration = Duration::from_secs(2);
/// A close that has not moved for this long has lost its process.
const SILENT_AFTER: Duration = Duration::from_secs(30);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Closed {
    /// By this call.
    pub issued: Vec<Heading>,
    /// What keeps the rest from being issued.
    pub hindrances: Vec<Hindrance>,
    /// The companies whose invoice has still to be issued.
    pub left: Vec<Draft>,
    /// As in the checklist.
    pub unreadable: Vec<Account>,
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
    month: Month,
    issued_on: Date,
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
    /// Of every draft that nothing stands in the way of, or of those with an account on `connection`.
    /// The invoices bear the date `issued_on`, or today's if that is blank.
    pub async fn begin_close(
        &self,
        actor: &Actor,
        connection: Option<&str>,
        month: Month,
        issued_on: &str,
    ) -> Result<Closing> {
        Ok(self.plan_close(actor, connection, month, issued_on).await?.0)
    }

    /// The whole of [`Self::begin_close`] in one call, dated today.
    pub async fn close_month(
        &self,
        actor: &Actor,
        connection: Option<&str>,
        month: Month,
    ) -> Result<Closed> {
        let issued = self.begin_close(actor, connection, month, "").await?.issue_all().await?;
        let Checklist { hindrances, drafts, unreadable, .. } =
            self.checklist(actor, connection, month).await?;
        Ok(Closed { issued, hindrances, left: drafts, unreadable })
    }

    /// For the checklist that a person reviewed. Returns how many it issued, or `None` if it goes on
    /// in the background.
    pub async fn close_as_reviewed(
        &self,
        actor: &Actor,
        month: Month,
        typed: &TypedIssue,
    ) -> Result<Option<usize>> {
        let (closing, checklist) = self.plan_close(actor, None, month, &typed.issued_on).await?;
        if self.close_progress(actor, month).await?.is_some_and(|run| run.is_running) {
            return Ok(None);
        }
        if !closing.ready.is_empty() {
            if typed.mark != checklist.mark() {
                return Err(Error::refused(BillingProblem::DraftOutdated));
            }
            Business::require_name(&self.db).await?;
            closing.note_progress().run(&self.db).await?;
        }
        let issued = tokio::time::timeout(CLICK_PATIENCE, uninterrupted(closing.issue_all())).await;
        Ok(issued.ok().transpose()?.map(|issued| issued.len()))
    }

    /// `None` unless a close is under way or was cut off.
    pub async fn close_progress(
        &self,
        actor: &Actor,
        month: Month,
    ) -> Result<Option<CloseProgress>> {
        actor.require(Permission::Read)?;
        let run = sql!("SELECT * FROM close_runs WHERE month = ?", month);
        Ok(run.optional(&self.db).await?.map(|Run { alive_at, done, total }| {
            let is_running = alive_at.is_some_and(|at| self.now() < at + SILENT_AFTER);
            CloseProgress { done, total, is_running }
        }))
    }

    async fn plan_close(
        &self,
        actor: &Actor,
        connection: Option<&str>,
        month: Month,
        issued_on: &str,
    ) -> Result<(Closing, Checklist)> {
        actor.require(Permission::Bill)?;
        if let Some(name) = connection
            && let Some(problem) = self.connections.connection(actor, name).await?.obstacle()
        {
            return Err(Error::Refused(problem));
        }
        if month.is_open(self.now()) {
            return Err(Error::refused(BillingProblem::MonthStillOpen));
        }
        let issued_on = self.invoice_day(issued_on, month.last_day())?;
        let checklist = self.checklist(actor, connection, month).await?;
        let (desk, actor, ready) =
            (self.clone(), actor.clone(), checklist.ready().cloned().collect());
        Ok((Closing { desk, actor, month, issued_on, ready, done: 0 }, checklist))
    }
}

impl Closing {
    /// Commits the next few. `None` once the close has ended.
    pub async fn issue_more(&mut self) -> Result<Option<Vec<Invoice>>> {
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
        let stop = sql!("UPDATE close_runs SET alive_at = NULL WHERE month = ?", self.month);
        stop.run(&self.desk.db).await.map(drop)
    }

    async fn issue_all(mut self) -> Result<Vec<Heading>> {
        let mut all = Vec::new();
        while let Some(issued) = self.issue_more().await? {
            all.extend(issued.into_iter().map(|one| one.heading));
        }
        Ok(all)
    }

    /// Each is worked out again under the lock, and is left if it has changed or been issued since.
    async fn issue_some(&mut self) -> Result<Vec<Invoice>> {
        let Self { desk, actor, month, issued_on, .. } = &*self;
        let reviewed =
            &self.ready[self.done..self.ready.len().min(self.done + INVOICES_PER_TRANSACTION)];
        let [first, last] = [0, reviewed.len() - 1].map(|index| reviewed[index].company_id);
        let (whose, mut issued) = (Whose { first, last }, Vec::new());
        let mut tx = desk.db.write_bulk().await?;
        let drafts = desk.drafts(actor, whose, *month, &mut (&mut tx).into()).await?;
        let companies = load_companies(whose, &mut tx).await?;
        for draft in drafts.open.into_iter().filter(|draft| reviewed.contains(draft)) {
            let company = &companies[&draft.company_id];
            issued.push(desk.issue(actor, company, draft, (*month, *issued_on), &mut tx).await?);
        }
        self.done += reviewed.len();
        self.note_progress().run(&mut tx).await?;
        tx.commit().await.map(|()| issued)
    }

    fn note_progress(&self) -> Sql {
        sql!(
            "INSERT INTO close_runs (month, alive_at, done, total) VALUES (?, ?, ?, ?) ON CONFLICT (month) DO UPDATE
             SET alive_at = excluded.alive_at, done = excluded.done, total = excluded.total",
            self.month,
            self.desk.now(),
            self.done,
            self.ready.len(),
        )
    }

    async fn end(&self) -> Result<()> {
        let mut tx = self.desk.db.write().await?;
        self.desk.close_empty_bills(self.month, &mut tx).await?;
        sql!("DELETE FROM close_runs WHERE month = ?", self.month).run(&mut tx).await?;
        tx.commit().await
    }
}
