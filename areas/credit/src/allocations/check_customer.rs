//! Reads one customer afresh, for someone who is looking at them.

use std::time::Duration;

use access::prelude::*;
use cloud::Priority;
use customers::{CustomerRow, Standing};
use platform::jobs::wait_briefly;

use crate::CreditDesk;

pub(crate) const FRESH_FOR: Duration = Duration::from_mins(1);

/// A page should not hang on a slow vendor when it has the mirror to show.
const PAGE_PATIENCE: Duration = Duration::from_secs(2);

const CLICK_PATIENCE: Duration = Duration::from_secs(8);

impl CreditDesk {
    pub async fn check_customer_if_stale(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<()> {
        let customer = self.customers.customer(actor, connection, uin).await?;
        let is_fresh = customer.checked_at.is_some_and(|at| self.now() < at + FRESH_FOR);
        if is_fresh || customer.standing == Standing::Former {
            return Ok(());
        }
        self.check_within(PAGE_PATIENCE, customer.row()).await.map(drop)
    }

    /// Returns whether it has ended. If not, it goes on.
    pub async fn check_customer(&self, actor: &Actor, connection: &str, uin: Uin) -> Result<bool> {
        self.check_within(
            CLICK_PATIENCE,
            self.customers.customer(actor, connection, uin).await?.row(),
        )
        .await
    }

    async fn check_within(&self, patience: Duration, row: CustomerRow) -> Result<bool> {
        let Some(claim) = self.jobs.claim(format!("check {row:?}")) else { return Ok(false) };
        let desk = self.clone();
        wait_briefly(patience, async move {
            let _claim = claim;
            let (partner, started_at) =
                (desk.connections.partner(row.connection_id, Priority::Person).await?, desk.now());
            // Whatever can be read is stored, even if another part fails.
            let (credit, profile, history) = tokio::join!(
                desk.customers.read_credit(&partner, row.into()),
                desk.customers.read_profile(&partner, row),
                desk.read_history(&partner, row),
            );
            credit.and(profile).and(history)?;
            sql!("UPDATE customers SET checked_at = ?", started_at)
                .then(row.only())
                .run(&desk.db)
                .await
                .map(drop)
        })
        .await
    }
}
