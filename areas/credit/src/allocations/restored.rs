//! An allocation that was open in a backup may have been sent since, even one that awaited approval.

use access::prelude::*;

use super::{Allocation, State, allocation::allocations, transition::Outcome};
use crate::CreditDesk;

impl CreditDesk {
    /// Makes each `unknown`, to be settled as any other. Returns how many there were.
    pub async fn doubt_open_allocations(&self, taken_at: Timestamp, tx: &mut Tx) -> Result<usize> {
        let open = allocations().then(sql!("WHERE ended_at IS NULL ORDER BY ordinal"));
        let open: Vec<Allocation> = open.all(&mut *tx).await?;
        for allocation in &open {
            if !matches!(allocation.state, State::Sending | State::Unknown) {
                self.note_as_sent(allocation, taken_at, tx).await?;
            }
            sql!(
                "UPDATE allocations SET restored_at = ?, evidence = NULL WHERE id = ?",
                self.now(),
                allocation.id
            )
            .run(&mut *tx)
            .await?;
            self.transition(allocation, Outcome::InDoubt(None), tx).await?;
        }
        sql!("UPDATE allocations SET due_at = ? WHERE ended_at IS NULL", self.now())
            .run(tx)
            .await?;
        Ok(open.len())
    }

    /// At the earliest time at which it can have been, and on the total as it was known then.
    async fn note_as_sent(
        &self,
        allocation: &Allocation,
        taken_at: Timestamp,
        tx: &mut Tx,
    ) -> Result<()> {
        sql!(
            "UPDATE allocations SET attempts = attempts + 1, sent_at = ?, first_sent_at = COALESCE(first_sent_at, ?),
                 turn = COALESCE(turn, (SELECT COALESCE(MAX(turn), 0) + 1 FROM allocations",
            taken_at,
            taken_at,
        )
        .then(allocation.customer_row().only())
        .then(sql!(")), (total_before, total_before_at) = (SELECT credit_total, credit_read_at FROM"))
        .then(allocation.account_row().table())
        .then(allocation.customer_row().only())
        .then(sql!(") WHERE id = ?", allocation.id))
        .run(tx)
        .await
        .map(drop)
    }
}
