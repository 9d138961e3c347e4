//! Tries every read that the desk makes of a connection, and tests what it assumes of the vendor.

mod bills;
mod checker;
mod costs;
mod customer_reads;
mod kingsoft;
mod own_account;
mod partner;
mod report;
mod sample;
mod time_zone;
mod vouchers;
mod zone;

use std::time::Duration;

use access::prelude::*;
use cloud::{
    Access, Observer, Priority,
    tencent::{billing::Billing, public_projects::PublicProjects},
};
use connections::{Ability, Connection, ConnectionProblem, Kind, route_and_keys};
use platform::jobs::wait_briefly;
pub use report::{Assumption, CheckReport, Trial, Verdict};

use self::{checker::Checker, customer_reads::OwnRecord};
use crate::Desk;

const CLICK_PATIENCE: Duration = Duration::from_secs(1);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LatestCheck {
    /// With the time at which it began.
    pub report: Option<(CheckReport, Timestamp)>,
    /// A newer one.
    pub is_running: bool,
}

impl Desk {
    /// Returns when it has ended, which takes about a minute.
    pub async fn check_connection(&self, actor: &Actor, name: &str) -> Result<CheckReport> {
        Box::pin(self.run_check(&self.connection_to_check(actor, name).await?)).await
    }

    /// Does nothing while one is under way. [`Self::latest_check`] tells how it went.
    pub async fn start_check(&self, actor: &Actor, name: &str) -> Result<()> {
        let (desk, connection) = (self.clone(), self.connection_to_check(actor, name).await?);
        let work = async move {
            let job = async { Box::pin(desk.run_check(&connection)).await.map(drop) };
            desk.unless_taken(job_name(&connection), job).await
        };
        wait_briefly(CLICK_PATIENCE, work).await.map(drop)
    }

    pub async fn latest_check(&self, actor: &Actor, name: &str) -> Result<LatestCheck> {
        actor.require(Permission::ManageConnections)?;
        let connection = self.connections.any_connection(actor, name).await?;
        // First, so that one which ends meanwhile is not taken for ended beside the older report.
        let is_running = self.is_taken(&job_name(&connection)).await?;
        let stored = sql!(
            "SELECT report, checked_at FROM connection_checks WHERE connection_id = ?",
            connection.id
        );
        Ok(LatestCheck { report: stored.optional(&self.db).await?, is_running })
    }

    async fn connection_to_check(&self, actor: &Actor, name: &str) -> Result<Connection> {
        actor.require(Permission::ManageConnections)?;
        let connection = self.connections.any_connection(actor, name).await?;
        if connection.is_archived {
            return Err(Error::refused(ConnectionProblem::ConnectionArchived));
        }
        Ok(connection)
    }

    async fn run_check(&self, connection: &Connection) -> Result<CheckReport> {
        let (id, now, observer) = (connection.id, self.now(), Observer::default());
        let checked = route_and_keys(id, &self.db).await?;
        // Not `Desk::access`: a twin, or a key that is in doubt, is what most needs a check.
        let access = Access {
            transport: self.connections.transport.observed_by(observer.clone()),
            keys: self.connections.stored_keys(id).await?,
            route: connection.route.clone(),
            priority: Priority::Background,
        };
        let mut checker = Checker::new(connection.kind, observer, now);
        match connection.kind {
            Kind::TencentPartner => {
                let own = OwnRecord::load(id, &self.db).await?;
                Box::pin(partner::check(&mut checker, &access, &own)).await;
            }
            Kind::TencentCustomer => Box::pin(own_account::check(&mut checker, &access)).await,
            Kind::TencentLegacy => Box::pin(check_legacy(&mut checker, &access)).await,
            Kind::TencentEnterprise => Box::pin(zone::check(&mut checker, access)).await,
            Kind::Kingsoft => Box::pin(kingsoft::check(&mut checker, access)).await,
        }
        let report = checker.into_report();

        let mut tx = self.db.write().await?;
        let exists = sql!("SELECT id FROM connections WHERE id = ?", id).exists(&mut tx).await?;
        if exists && route_and_keys(id, &mut tx).await? == checked {
            let store = sql!(
                "INSERT INTO connection_checks (connection_id, checked_at, report) VALUES (?, ?, ?)
                 ON CONFLICT (connection_id) DO UPDATE
                 SET checked_at = excluded.checked_at, report = excluded.report",
                id,
                now,
                report
            );
            store.run(&mut tx).await?;
        }
        tx.commit().await.map(|()| report)
    }
}

async fn check_legacy(check: &mut Checker, access: &Access) {
    check.plan(&[Ability::ListProjects, Ability::ReadBalance], &[]);
    let projects = PublicProjects::legacy(access.clone());
    check.at_full_rate(Ability::ListProjects, 20, || projects.projects()).await;
    check.read(Ability::ReadBalance, Billing::legacy(access.clone()).balance()).await;
}

fn job_name(connection: &Connection) -> String {
    format!("check connection {}", connection.id)
}
