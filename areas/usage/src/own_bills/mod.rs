//! A customer's bills as their own key reads them: live, and never stored.

mod costs;
mod lines;
mod summary;

use access::prelude::*;
pub use cloud::tencent::partner::{CostChoice, CostSeries, OwnGrouping, OwnLine};
use cloud::{Priority, tencent::partner::OwnAccount};
use connections::{Connection, Feature};
pub use costs::{CostBasis, CostDimension, CostQuery, CostReport, CostSpan};
pub use lines::{OwnLineFilter, OwnLines, PayMode, TransactionType};
pub use summary::OwnSummary;

use crate::UsageDesk;

impl UsageDesk {
    /// Authorises reading `month` with a customer's own key.
    pub(crate) async fn own_account(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
    ) -> Result<OwnAccount> {
        let connection =
            self.connections.connection_for(actor, connection, Feature::OwnBills).await?;
        month.check_begun(self.now()).map_err(Error::Refused)?;
        self.own_key(&connection).await
    }

    pub(crate) async fn own_key(&self, connection: &Connection) -> Result<OwnAccount> {
        self.connections.access(connection.id, Priority::Person).await.map(OwnAccount::new)
    }
}
