//! Syncs that a person or a script asks for. They only read from the vendor, so any role may, unless
//! it would be a backfill.

use std::time::Duration;

use cloud::Priority;
use jiff::Timestamp;
use model::{Cause, Month, Permission, Problem, Uin};

use super::{Part, run::Run};
use crate::{
    Desk, Error, Result,
    access::Actor,
    bills::{Bill, Depth, Reading},
    connections::Connection,
    jobs::wait_briefly,
};

const CLICK_PATIENCE: Duration = Duration::from_secs(3);

impl Desk {
    /// Brings the whole part up to date, and returns when that has ended.
    pub async fn sync(&self, actor: &Actor, connection: &str, part: Part) -> Result<()> {
        let connection_id = self.connection_to_sync(actor, connection, part).await?;
        self.sync_now(connection_id, part).await
    }

    /// Starts bringing the part up to date, unless that is under way, and waits a moment for it.
    /// [`Self::freshness`] tells how it went.
    pub async fn refresh(&self, actor: &Actor, connection: &str, part: Part) -> Result<()> {
        let connection_id = self.connection_to_sync(actor, connection, part).await?;
        let desk = self.clone();
        let work = async move {
            desk.unless_running(Run { connection_id, part }, desk.sync_now(connection_id, part))
                .await
        };
        wait_briefly(CLICK_PATIENCE, work).await.map(drop)
    }

    /// Reads one customer's whole bill again and checks it, ahead of background work. Returns
    /// whether that has ended.
    pub async fn refresh_bill(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        uin: Uin,
    ) -> Result<bool> {
        let bill = Bill { customer: self.customer(actor, connection, uin).await?.row(), month };
        month.check_begun(self.now()).map_err(Error::Refused)?;
        let Some(claim) = self.jobs.claim(bill.name()) else { return Ok(false) };
        let desk = self.clone();
        let work = async move {
            let _claim = claim;
            let partner = desk.partner(bill.customer.connection_id, Priority::Person).await?;
            let reading = Reading { desk, partner, bill, lines_read: Default::default() };
            Box::pin(reading.copy(Depth::Whole)).await?;
            Box::pin(reading.check()).await
        };
        // A failure is kept with the bill, and shown there.
        match wait_briefly(CLICK_PATIENCE * 3, work).await {
            Err(Error::Vendor(failure)) if failure.cause != Cause::KeyUnreadable => Ok(true),
            outcome => outcome,
        }
    }

    async fn connection_to_sync(&self, actor: &Actor, connection: &str, part: Part) -> Result<i64> {
        let Connection { id: connection_id, is_archived, .. } =
            self.connection(actor, connection).await?;
        if is_archived {
            return Err(Error::Refused(Problem::ConnectionArchived));
        }
        if let Part::Bills(month) | Part::Checks(month) | Part::Costs(month) = part {
            month.check_begun(self.now()).map_err(Error::Refused)?;
            if !self.months_kept(connection_id).await?.contains(&month) {
                actor.require(Permission::ManageConnections)?;
            }
        }
        Ok(connection_id)
    }

    async fn sync_now(&self, connection_id: i64, part: Part) -> Result<()> {
        let stale_before = self.begin_or_resume(Run { connection_id, part }).await?;
        self.sync_stale(connection_id, part, stale_before).await
    }

    /// Bills and checks from `stale_before` on are left as they are.
    pub(super) async fn sync_stale(
        &self,
        connection_id: i64,
        part: Part,
        stale_before: Timestamp,
    ) -> Result<()> {
        let run = Run { connection_id, part };
        match part {
            Part::Customers => self.sync_customers(connection_id).await,
            Part::Credit => self.sync_credit(connection_id).await,
            Part::SubResellers => {
                self.record_run(run, self.read_sub_resellers(connection_id)).await
            }
            Part::Vouchers => self.record_run(run, self.read_vouchers(connection_id)).await,
            Part::Costs(month) => self.sync_costs(run, month).await,
            Part::Histories | Part::Bills(_) | Part::Checks(_) => {
                self.sync_each(run, stale_before).await
            }
        }
    }
}
