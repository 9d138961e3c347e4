//! Syncs that a person or a script asks for. They only read from the vendor, so any role may.

use std::time::Duration;

use cloud::Priority;
use model::{Cause, Month, Uin};

use super::Part;
use crate::{Desk, Error, Result, access::Actor, jobs::wait_briefly};

const CLICK_PATIENCE: Duration = Duration::from_secs(3);

impl Desk {
    /// Reads the whole part again, and returns when that has ended.
    pub async fn sync(&self, actor: &Actor, connection: &str, part: Part) -> Result<()> {
        let connection = self.connection(actor, connection).await?;
        self.check_part(part)?;
        self.sync_whole(connection.id, part).await
    }

    /// Starts reading the part again, unless that is under way, and waits a moment for it.
    /// [`Self::freshness`] tells how it went.
    pub async fn refresh(&self, actor: &Actor, connection: &str, part: Part) -> Result<()> {
        let connection = self.connection(actor, connection).await?;
        self.check_part(part)?;
        let desk = self.clone();
        let work = async move {
            desk.unless_running(connection.id, part, desk.sync_whole(connection.id, part)).await
        };
        wait_briefly(CLICK_PATIENCE, work).await.map(drop)
    }

    /// Reads one customer's bill again, ahead of background work. Returns whether that has ended.
    pub async fn refresh_bill(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        uin: Uin,
    ) -> Result<bool> {
        let customer = self.customer(actor, connection, uin).await?.row();
        self.check_part(Part::Bills(month))?;
        let Some(claim) = self.jobs.claim(format!("bill {customer:?} {month}")) else {
            return Ok(false);
        };
        let desk = self.clone();
        let work = async move {
            let _claim = claim;
            desk.copy_bill(
                &desk.partner(customer.connection_id, Priority::Person).await?,
                customer,
                month,
            )
            .await
        };
        // A failure is kept with the bill, and shown there.
        match wait_briefly(CLICK_PATIENCE * 3, work).await {
            Err(Error::Vendor(failure)) if failure.cause != Cause::KeyUnreadable => Ok(true),
            outcome => outcome,
        }
    }

    fn check_part(&self, part: Part) -> Result<()> {
        match part {
            Part::Bills(month) => month.check_begun(self.now()).map_err(Error::Refused),
            _ => Ok(()),
        }
    }

    async fn sync_whole(&self, connection_id: i64, part: Part) -> Result<()> {
        match part {
            Part::Customers => self.sync_customers(connection_id).await,
            Part::Credit => self.sync_credit(connection_id).await,
            Part::Histories => self.sync_histories(connection_id).await,
            Part::Bills(month) => self.sync_bills(connection_id, month, self.now()).await,
        }
    }
}
