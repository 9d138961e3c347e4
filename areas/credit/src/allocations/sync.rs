//! Reads all customers' credit, and the partner's own.

use std::time::Duration;

use access::Actor;
use cloud::Priority;
use connections::runs::{Part, Run};
use platform::{Result, as_answer, jobs::wait_briefly, optional};

use crate::CreditDesk;

const CLICK_PATIENCE: Duration = Duration::from_secs(3);

impl CreditDesk {
    pub async fn sync_customers(&self, connection_id: i64) -> Result<()> {
        self.connections
            .record_run(Run { connection_id, part: Part::Customers }, async {
                let partner =
                    self.connections.partner_to_ask(connection_id, Priority::Background).await?;
                let (pool, customers) = tokio::join!(
                    self.read_pool(&partner, connection_id),
                    self.customers.read_customers(&partner, connection_id)
                );
                customers?;
                // The sync of credit reports it, and bills need not wait for it.
                optional(as_answer(pool)?);
                Ok(())
            })
            .await
    }

    pub async fn sync_credit(&self, connection_id: i64) -> Result<()> {
        self.connections
            .record_run(Run { connection_id, part: Part::Credit }, async {
                let (partner, read_at) = (
                    self.connections.partner(connection_id, Priority::Background).await?,
                    self.now(),
                );
                self.customers
                    .store_all_credit(connection_id, &partner.all_credit().await?, read_at)
                    .await?;
                self.read_pool(&partner, connection_id).await
            })
            .await
    }

    /// Starts reading it, unless that is under way, and waits a moment.
    pub(crate) async fn refresh_credit(&self, actor: &Actor, connection: &str) -> Result<()> {
        let (desk, connection_id) =
            (self.clone(), self.connections.connection_to_read(actor, connection).await?);
        let work = async move {
            desk.connections
                .unless_running(
                    Run { connection_id, part: Part::Credit },
                    desk.sync_credit(connection_id),
                )
                .await
        };
        wait_briefly(CLICK_PATIENCE, work).await.map(drop)
    }
}
