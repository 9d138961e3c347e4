//! Syncs that a person or a script asks for. They only read from the vendor, so any role may, unless
//! it would be a backfill.

use std::time::Duration;

use access::prelude::*;
use connections::runs::{Part, Run};
use platform::jobs::wait_briefly;

use crate::Desk;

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
            desk.connections
                .unless_running(Run { connection_id, part }, desk.sync_now(connection_id, part))
                .await
        };
        wait_briefly(CLICK_PATIENCE, work).await.map(drop)
    }

    /// Their bill of that month, or else their credit. Returns whether it ended within a moment.
    pub async fn refresh_customer(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        month: Option<Month>,
    ) -> Result<bool> {
        match month {
            Some(month) => self.usage.refresh_bill(actor, connection, month, uin).await,
            None => self.credit.check_customer(actor, connection, uin).await,
        }
    }

    async fn connection_to_sync(&self, actor: &Actor, connection: &str, part: Part) -> Result<i64> {
        let connection_id = self.connections.connection_to_read(actor, connection).await?;
        if let Part::Bills(month) | Part::Checks(month) | Part::Costs(month) = part {
            month.check_begun(self.now()).map_err(Error::Refused)?;
            if !self.usage.months_kept(connection_id).await?.contains(&month) {
                actor.require(Permission::ManageConnections)?;
            }
        }
        Ok(connection_id)
    }

    async fn sync_now(&self, connection_id: i64, part: Part) -> Result<()> {
        let stale_before = self.connections.begin_or_resume(Run { connection_id, part }).await?;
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
            Part::Customers => self.credit.sync_customers(connection_id).await,
            Part::Credit => self.credit.sync_credit(connection_id).await,
            Part::SubResellers => {
                self.connections
                    .record_run(run, self.customers.read_sub_resellers(connection_id))
                    .await
            }
            Part::Vouchers => {
                self.connections.record_run(run, self.usage.read_vouchers(connection_id)).await
            }
            Part::Costs(month) => self.usage.sync_costs(run, month).await,
            Part::Histories | Part::Bills(_) | Part::Checks(_) => {
                self.sync_each(run, stale_before).await
            }
        }
    }
}
