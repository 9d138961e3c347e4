use cloud::Priority;

use super::{Allocation, State, allocation::reload, transition::Outcome};
use crate::{Desk, Error, Result, db::sql};

impl Desk {
    /// Searches the vendor's history for an allocation whose sender failed or vanished.
    /// Not finding it proves nothing, since the request may yet arrive, so it stays `unknown`.
    pub(super) async fn look_up(&self, id: &str) -> Result<()> {
        let Some(allocation) = self.begin_look_up(id).await? else { return Ok(()) };
        let customer = allocation.customer_row();
        let read = async {
            let partner = self.partner(customer.connection_id, Priority::Person).await?;
            self.read_history(&partner, customer).await?;
            self.read_credit(&partner, customer).await
        };
        match read.await {
            // It is due again after a pause.
            Err(Error::Vendor(failure)) => {
                tracing::warn!(allocation = id, %failure, "cannot look up an allocation");
                Ok(())
            }
            outcome => outcome,
        }
    }

    async fn begin_look_up(&self, id: &str) -> Result<Option<Allocation>> {
        let mut tx = self.db.write().await?;
        let (allocation, now) = (reload(id, &mut tx).await?, self.now());
        match allocation.state {
            _ if allocation.due_at > Some(now) => return Ok(None),
            State::Sending => self.transition(&allocation, Outcome::InDoubt(None), &mut tx).await?,
            State::Unknown => {
                sql!(
                    "UPDATE allocations SET due_at = ? WHERE id = ?",
                    allocation.next_due_at(now),
                    id
                )
                .run(&mut tx)
                .await?;
            }
            _ => return Ok(None),
        }
        tx.commit().await?;
        Ok(Some(allocation))
    }
}
