//! How the background work is going, for the status page and for metrics.

use access::prelude::*;
use billing::invoices::MailBacklog;
use cloud::CallCount;
use connections::{
    Connection, Feature, mirrored_balance,
    runs::{Freshness, Part, Progress, SyncKind},
};
use credit::allocations::State;
use model::VendorFailure;
use platform::nodes::Node;
use resources::quotas::{Pressure, stored_pressure};
use strum::IntoEnumIterator;
use workflow::alerts::Channel;

use crate::Desk;

pub struct Status {
    /// Those of one connection stand together.
    pub syncs: Vec<SyncStatus>,
    /// With what each has in the outbox.
    pub channels: Vec<Channel>,
    pub invoice_mail: MailBacklog,
    pub nodes: Vec<Node>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyncStatus {
    pub connection: String,
    pub kind: SyncKind,
    /// When the last successful run began, of any month.
    pub read_at: Option<Timestamp>,
    pub running: Option<Progress>,
    pub failure: Option<VendorFailure>,
    /// The newest that has failed, or else the newest that is being read.
    pub month: Option<Month>,
}

impl SyncStatus {
    pub fn is_failing(&self) -> bool {
        self.failure.as_ref().is_some_and(|failure| !self.kind.is_withheld(failure))
    }
}

impl Desk {
    /// How the latest regular reading of a connection went, whichever its kind has.
    pub async fn health(&self, actor: &Actor, connection: &str) -> Result<Freshness> {
        let found = self.connections.any_connection(actor, connection).await?;
        if found.kind.supports(Feature::Reselling) {
            return self.connections.freshness(actor, connection, Part::Customers).await;
        }
        if found.kind.supports(Feature::Pressure) {
            let Pressure { read_at, failure, .. } = stored_pressure(found.id, &self.db).await?;
            return Ok(Freshness { read_at, failure, ..Freshness::default() });
        }
        let balance = self.connections.balance(actor, connection).await?;
        // To be refused this one permission, the key had to be accepted.
        let (read_at, failure) = if balance.is_not_permitted() {
            (balance.asked_at, None)
        } else {
            (balance.latest.map(|(_, read_at)| read_at), balance.failure)
        };
        Ok(Freshness { read_at, failure, ..Freshness::default() })
    }

    pub async fn status(&self, actor: &Actor) -> Result<Status> {
        actor.require(Permission::ManageSettings)?;
        let mut syncs = Vec::new();
        for connection in
            self.connections.connections(actor).await?.into_iter().filter(|one| !one.is_archived)
        {
            for kind in SyncKind::iter().filter(|kind| connection.kind.supports(kind.needs())) {
                syncs.push(self.sync_status(&connection, kind).await?);
            }
        }
        Ok(Status {
            syncs,
            channels: self.workflow.channels(actor).await?,
            invoice_mail: self.billing.mail_backlog().await?,
            nodes: self.nodes().await?,
        })
    }

    /// Over all connections, for every state.
    pub async fn allocations_by_state(&self, actor: &Actor) -> Result<Vec<(State, usize)>> {
        actor.require(Permission::ManageSettings)?;
        let counted = sql!("SELECT state, COUNT(*) FROM allocations GROUP BY state");
        let counted: Vec<(State, usize)> = counted.all(&self.db).await?;
        let of = |state| counted.iter().find(|(found, _)| *found == state).copied();
        Ok(State::iter().map(|state| of(state).unwrap_or((state, 0))).collect())
    }

    /// Since this process started.
    pub fn vendor_calls(&self) -> Vec<CallCount> {
        self.connections.transport.calls()
    }

    async fn sync_status(&self, connection: &Connection, kind: SyncKind) -> Result<SyncStatus> {
        let id = connection.id;
        let of = |Freshness { read_at, running, failure, .. }, month| SyncStatus {
            connection: connection.name.clone(),
            kind,
            read_at,
            running,
            failure,
            month,
        };
        let (freshness, month) = match kind {
            SyncKind::Customers => (self.connections.run_of(id, Part::Customers).await?, None),
            SyncKind::Credit => (self.connections.run_of(id, Part::Credit).await?, None),
            SyncKind::Histories => (self.connections.run_of(id, Part::Histories).await?, None),
            SyncKind::SubResellers => {
                (self.connections.run_of(id, Part::SubResellers).await?, None)
            }
            SyncKind::Vouchers => (self.connections.run_of(id, Part::Vouchers).await?, None),
            SyncKind::Bills => self.runs_of_months(id, Part::Bills).await?,
            SyncKind::BillChecks => self.runs_of_months(id, Part::Checks).await?,
            SyncKind::Costs => self.runs_of_months(id, Part::Costs).await?,
            SyncKind::Balance => {
                let balance = mirrored_balance(id, &self.db).await?;
                let read_at = balance.latest.map(|(_, read_at)| read_at);
                (Freshness { read_at, failure: balance.failure, ..Freshness::default() }, None)
            }
            SyncKind::Quotas => {
                let quotas = stored_pressure(id, &self.db).await?;
                let (read_at, failure) = (quotas.read_at, quotas.failure);
                (Freshness { read_at, failure, ..Freshness::default() }, None)
            }
        };
        Ok(of(freshness, month))
    }

    async fn runs_of_months(
        &self,
        connection_id: i64,
        part_of: fn(Month) -> Part,
    ) -> Result<(Freshness, Option<Month>)> {
        let mut runs = Vec::new();
        for month in self.usage.months_kept(connection_id).await? {
            runs.push((self.connections.run_of(connection_id, part_of(month)).await?, Some(month)));
        }
        let read_at = runs.iter().filter_map(|(run, _)| run.read_at).max();
        let failed = runs.iter().find(|(run, _)| run.failure.is_some());
        let telling = failed.or_else(|| runs.iter().find(|(run, _)| run.running.is_some()));
        let (run, month) = telling.cloned().unwrap_or_default();
        Ok((Freshness { read_at, ..run }, month))
    }
}
