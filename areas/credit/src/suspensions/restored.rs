//! A request that was open in a backup may have run since, and been undone. Sending it again could
//! stop a customer who has paid.

use access::{audit::Outcome, prelude::*};
use workflow::once::Step;

use super::{Suspension, suspensions};
use crate::{CreditDesk, allocations::State};

impl CreditDesk {
    /// Makes each `unknown`, so that the vendor's status settles it. Returns how many there were.
    pub async fn doubt_open_suspensions(&self, tx: &mut Tx) -> Result<usize> {
        let open = suspensions().then(sql!("WHERE ended_at IS NULL ORDER BY ordinal"));
        let open: Vec<Suspension> = open.all(&mut *tx).await?;
        for request in &open {
            let doubt = Step::new("suspensions", request.state, State::Unknown);
            let columns = sql!("sent_at = ?, due_at = ?", self.now(), self.now());
            doubt.setting(columns).take(&request.id, tx).await?;
            if request.state != State::Unknown {
                self.access.audit(tx, request.entry(Outcome::Uncertain)).await?;
            }
        }
        Ok(open.len())
    }
}
