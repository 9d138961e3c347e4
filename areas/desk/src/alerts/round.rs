//! The alerts that follow from the mirror. Those about one request are raised where it changes.

use std::collections::HashSet;

use access::prelude::*;
use connections::{Connection, Feature, runs::Part};
use credit::top_ups::Rule;
use customers::{DeletionWarning, deletion_warnings};
use model::{CompanyId, VendorFailure};
use resources::quotas::{Pressure, stored_pressure};
use workflow::alerts::{AlertTopic, Newsworthy};

use super::{News, SyncPart};
use crate::Desk;

/// How the open alerts differ from what is true.
#[derive(Default)]
pub(super) struct Changes {
    /// Each with the company whose money it tells of.
    to_raise: Vec<(News, Option<CompanyId>)>,
    /// Starts as every open cause. Each that is found to last is taken out.
    pub(super) to_clear: HashSet<String>,
}

impl Desk {
    /// One round of background work.
    pub async fn watch_for_alerts(&self) -> Result<()> {
        let Some(_claim) = self.jobs.claim("alerts".to_owned()) else { return Ok(()) };
        for connection in self.connections.all_connections().await? {
            let changes = self.changes(&connection, &mut (&self.db).into()).await?;
            if changes.to_raise.is_empty() && changes.to_clear.is_empty() {
                continue;
            }
            // Again under the lock, or two servers could undo each other and raise one twice.
            let mut tx = self.db.write().await?;
            let changes = self.changes(&connection, &mut (&mut tx).into()).await?;
            for cause in changes.to_clear {
                self.workflow.clear(connection.id, &cause, &mut tx).await?;
            }
            for (news, company) in changes.to_raise {
                self.workflow.raise(connection.id, &news, &mut tx).await?;
                if company.is_some() {
                    let open = sql!(
                        "WHERE connection_id = ? AND cause = ? AND cleared_at IS NULL",
                        connection.id,
                        news.cause()
                    );
                    sql!("UPDATE alerts SET company_id = ?", company)
                        .then(open)
                        .run(&mut tx)
                        .await?;
                }
            }
            tx.commit().await?;
        }
        Ok(())
    }

    async fn changes(&self, connection: &Connection, target: &mut Target<'_>) -> Result<Changes> {
        let connection_id = connection.id;
        let open = sql!(
            "SELECT news FROM alerts WHERE connection_id = ? AND cleared_at IS NULL",
            connection_id
        );
        let open: Vec<News> = open.all(&mut *target).await?;
        let watched = open.iter().filter(|news| {
            matches!(
                news.topic(),
                AlertTopic::LowCredit
                    | AlertTopic::Receivables
                    | AlertTopic::Quotas
                    | AlertTopic::Sync
            )
        });
        let mut changes =
            Changes { to_clear: watched.map(News::cause).collect(), ..Changes::default() };

        if connection.is_archived {
            return Ok(changes);
        }
        if connection.kind.supports(Feature::Pressure) {
            let Pressure { pressed, failure, .. } =
                stored_pressure(connection_id, &mut *target).await?;
            let failing =
                failure.map(|failure| News::SyncFailing { part: SyncPart::Quotas, failure });
            pressed.into_iter().map(News::from).chain(failing).for_each(|news| changes.note(news));
        }
        if !connection.kind.supports(Feature::Reselling) {
            return Ok(changes);
        }
        changes.note_low_credit(connection_id, target).await?;
        for DeletionWarning { uin, name, deletion, is_last } in
            deletion_warnings(connection_id, self.now(), &mut *target).await?
        {
            changes.note(News::DataAtRisk { uin, name, deletion, is_last_warning: is_last });
        }
        changes.note_failing_syncs(connection_id, self.now(), target).await?;
        for (Rule { uin, customer_name: name, .. }, hold) in
            self.credit.held_top_ups(connection_id, target).await?
        {
            changes.note(News::TopUpHeld { uin, name, hold });
        }
        changes.note_receivables(connection_id, self.billing.today(), target).await?;
        Ok(changes)
    }
}

impl Changes {
    pub(super) fn note(&mut self, news: News) {
        self.note_about(None, news);
    }

    pub(super) fn note_about(&mut self, company: Option<CompanyId>, news: News) {
        if !self.to_clear.remove(&news.cause()) {
            self.to_raise.push((news, company));
        }
    }

    /// One for each kind of data, so that a bill that always fails does not hide an outage.
    async fn note_failing_syncs(
        &mut self,
        connection_id: i64,
        now: Timestamp,
        target: &mut Target<'_>,
    ) -> Result<()> {
        let failing = sql!(
            "SELECT part, failure FROM sync_runs WHERE connection_id = ? AND failure IS NOT NULL ORDER BY part",
            connection_id
        );
        let failing = failing.all::<(Part, VendorFailure)>(target).await?.into_iter();
        let mut failing = Vec::from_iter(
            failing
                .filter(|(part, failure)| {
                    !part.kind().is_withheld(failure) && !part.is_off_the_record(failure, now)
                })
                .map(|(part, failure)| (SyncPart::from(part), failure)),
        );
        failing.dedup_by_key(|(part, _)| *part);
        for (part, failure) in failing {
            self.note(News::SyncFailing { part, failure });
        }
        Ok(())
    }
}

impl From<Part> for SyncPart {
    fn from(part: Part) -> Self {
        match part {
            Part::Customers | Part::Credit => Self::Customers,
            Part::Histories => Self::Histories,
            Part::SubResellers => Self::SubResellers,
            Part::Vouchers => Self::Vouchers,
            Part::Bills(_) | Part::Checks(_) => Self::Bills,
            Part::Costs(_) => Self::Costs,
        }
    }
}
