//! The quotas that are nearly used up. Finding them takes a call for each project or quota, so
//! they are kept.

use std::{cmp::Reverse, time::Duration};

use access::prelude::*;
use cloud::{Priority, kingsoft::Kingsoft, tencent::enterprise::Enterprise};
use connections::{Connection, Feature};
use futures::future::join_all;
use model::{Cause, Remedy, VendorFailure};
use platform::jobs::wait_briefly;

use super::{Quota, of_products::quotas_by_region};
use crate::ResourceDesk;

pub const PRESSURE_PERCENT: u8 = 80;
const READ_EVERY: Duration = Duration::from_mins(15);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_mins(2);
const CLICK_PATIENCE: Duration = Duration::from_secs(3);

#[derive(Debug, Clone, Default, PartialEq, Eq, FromRow)]
pub struct Pressure {
    /// Fullest first. For a project or product that could not be read, as it last was.
    pub pressed: Vec<Quota>,
    /// When all of them were last read.
    pub read_at: Option<Timestamp>,
    pub failure: Option<VendorFailure>,
    /// How many projects or products the key may not read.
    pub unpermitted: usize,
    due_at: Option<Timestamp>,
}

/// Rounded down, so that 100 means that nothing is left.
pub fn percent_used(quota: &Quota) -> Option<u8> {
    let (used, limit) = use_and_limit(quota)?;
    let percent = (used * 100).checked_div(limit).unwrap_or(if used > 0 { 100 } else { 0 });
    u8::try_from(percent.min(100)).ok()
}

pub fn is_pressed(quota: &Quota) -> bool {
    use_and_limit(quota)
        .is_some_and(|(used, limit)| used * 100 > limit * i128::from(PRESSURE_PERCENT))
}

/// A negative figure is not taken for a count.
fn use_and_limit(quota: &Quota) -> Option<(i128, i128)> {
    let (used, limit) = quota.used.zip(quota.limit)?;
    (!quota.is_entitlement && used >= 0 && limit >= 0).then_some((used.into(), limit.into()))
}

impl ResourceDesk {
    /// Of every connection that has quotas.
    pub async fn quota_pressure(&self, actor: &Actor) -> Result<Vec<(Connection, Pressure)>> {
        let mut all = Vec::new();
        let connections = self.connections.connections(actor).await?;
        for connection in connections.into_iter().filter(is_watched) {
            let pressure = stored_pressure(connection.id, &self.db).await?;
            all.push((connection, pressure));
        }
        Ok(all)
    }

    /// Starts reading them all again and waits a moment. Returns whether that has ended.
    pub async fn refresh_quota_pressure(&self, actor: &Actor) -> Result<bool> {
        let (desk, connections) = (self.clone(), self.connections.connections(actor).await?);
        let reading = async move { desk.read_quotas(connections, Timestamp::MAX).await };
        wait_briefly(CLICK_PATIENCE, reading).await
    }

    /// One round of background work.
    pub async fn read_due_quotas(&self) -> Result<()> {
        self.read_quotas(self.connections.all_connections().await?, self.now()).await
    }

    async fn read_quotas(&self, mut connections: Vec<Connection>, due_by: Timestamp) -> Result<()> {
        connections.retain(is_watched);
        let rounds: Vec<_> =
            connections.iter().map(|one| self.read_quotas_of(one, due_by)).collect();
        join_all(rounds).await.into_iter().collect()
    }

    async fn read_quotas_of(&self, connection: &Connection, due_by: Timestamp) -> Result<()> {
        if stored_pressure(connection.id, &self.db).await?.due_at > Some(due_by) {
            return Ok(());
        }
        let job = Box::pin(self.mirror_pressure(connection, due_by));
        self.unless_taken(format!("quotas {}", connection.id), job).await
    }

    async fn mirror_pressure(&self, connection: &Connection, due_by: Timestamp) -> Result<()> {
        let (old, asked_at) = (stored_pressure(connection.id, &self.db).await?, self.now());
        if old.due_at > Some(due_by) {
            return Ok(());
        }
        let mut found = Box::pin(self.find_pressure(connection, &old)).await;
        // A list that came short would look like relief, and clear alerts.
        if found.as_ref().is_ok_and(|new| new.pressed.len() < old.pressed.len()) {
            found = Box::pin(self.find_pressure(connection, &old)).await;
        }
        let mut new = match found {
            Err(Error::Vendor(failure)) => Pressure { failure: Some(failure), ..old.clone() },
            found => found?,
        };
        new.pressed.sort_by_key(|quota| Reverse(percent_used(quota)));
        let (read_at, pause) = match new.failure {
            Some(_) => (old.read_at, PAUSE_AFTER_FAILURE),
            None => (Some(asked_at), READ_EVERY),
        };
        let store = sql!(
            "INSERT INTO quota_readings (connection_id, asked_at, due_at, read_at, failure, pressed, unpermitted)
             SELECT id, ?, ?, ?, ?, ?, ? FROM connections WHERE id = ?
             ON CONFLICT (connection_id) DO UPDATE SET asked_at = excluded.asked_at, due_at = excluded.due_at,
                 read_at = excluded.read_at, failure = excluded.failure, pressed = excluded.pressed,
                 unpermitted = excluded.unpermitted
             WHERE quota_readings.asked_at <= excluded.asked_at",
            asked_at,
            self.now() + pause,
            read_at,
            new.failure,
            new.pressed,
            new.unpermitted,
            connection.id,
        );
        store.run(&self.db).await.map(drop)
    }

    async fn find_pressure(&self, connection: &Connection, old: &Pressure) -> Result<Pressure> {
        let access = self.connections.access(connection.id, Priority::Background).await?;
        let mut new = Pressure::default();
        if connection.kind.supports(Feature::Zone) {
            let zone = Enterprise::new(access);
            for project in zone.projects("").await? {
                let named = |quota| Quota { project_name: project.name.clone(), ..quota };
                let read = zone.quotas_in_force(&project.id).await;
                let read = read.map(|quotas| quotas.into_iter().map(named).collect());
                new.take(read, old.pressed.iter().filter(|one| one.project_id == project.id))?;
            }
        } else {
            let account = Kingsoft::new(access);
            for product in account.products().await? {
                let read = quotas_by_region(&account, &product.code).await;
                new.take(read, old.pressed.iter().filter(|one| one.product_code == product.code))?;
            }
        }
        Ok(new)
    }
}

fn is_watched(connection: &Connection) -> bool {
    connection.kind.supports(Feature::Pressure) && !connection.is_archived
}

impl Pressure {
    /// One project's or product's failure does not stop the others, unless they would all share it.
    fn take<'a>(
        &mut self,
        read: std::result::Result<Vec<Quota>, VendorFailure>,
        as_before: impl Iterator<Item = &'a Quota>,
    ) -> Result<()> {
        match read {
            Ok(quotas) => self.pressed.extend(quotas.into_iter().filter(is_pressed)),
            Err(failure) if failure.cause == Cause::NotPermitted => self.unpermitted += 1,
            Err(failure)
                if failure.remedy() == Remedy::FixSetup || failure.cause == Cause::Unreachable =>
            {
                return Err(failure.into());
            }
            Err(failure) => {
                self.failure.get_or_insert(failure);
                self.pressed.extend(as_before.cloned());
            }
        }
        Ok(())
    }
}

pub async fn stored_pressure<'a>(
    connection_id: i64,
    target: impl Into<Target<'a>>,
) -> Result<Pressure> {
    let row = sql!("SELECT * FROM quota_readings WHERE connection_id = ?", connection_id);
    Ok(row.optional(target).await?.unwrap_or_default())
}

pub fn read_quotas_soon(connection_id: i64, now: Timestamp) -> Sql {
    // A reading that began before now must not put the next one off again.
    sql!(
        "UPDATE quota_readings SET due_at = 0, asked_at = ? WHERE connection_id = ?",
        now,
        connection_id
    )
}
