//! Whether the vendor's history carries the reference that each allocation is sent with.
//!
//! Only an allocation can show it. Once one has come back without its reference, the history no
//! longer proves that another never ran, and that is for good.

use access::prelude::*;

use super::{Allocation, CAN_ARRIVE_FOR, State, vendor_history::Matched};
use crate::{CreditDesk, news::OutcomeNews};

/// `None` until an allocation has shown it.
pub async fn returns_references<'a>(
    connection_id: i64,
    target: impl Into<Target<'a>>,
) -> Result<Option<bool>> {
    sql!("SELECT returns_references FROM connections WHERE id = ?", connection_id).one(target).await
}

impl CreditDesk {
    /// `sent` are one customer's allocations, and `history` is theirs as of `read_at`.
    pub(super) async fn note_references(
        &self,
        sent: &[Allocation],
        history: &[Matched],
        read_at: Timestamp,
        tx: &mut Tx,
    ) -> Result<()> {
        let Some(&Allocation { connection_id, .. }) = sent.first() else { return Ok(()) };
        let known = returns_references(connection_id, &mut *tx).await?;
        let is_named = |one: &Allocation| {
            history.iter().any(|found| Allocation::id_in(&found.entry.remark) == Some(&one.id))
        };
        let is_listed = |one: &Allocation| {
            history.iter().any(|found| found.allocation_id.as_ref() == Some(&one.id))
        };
        let is_proven = known == Some(true) || sent.iter().any(is_named);
        let lost =
            sent.iter().filter(|one| one.state == State::Applied && !is_named(one)).find(|one| {
                // Against proof, it takes more than a person's word or a history that may have come short.
                if is_proven {
                    return is_listed(one) && one.settlement.is_none();
                }
                is_listed(one) || one.sent_at.is_some_and(|at| at + CAN_ARRIVE_FOR <= read_at)
            });
        let found = if lost.is_some() { Some(false) } else { is_proven.then_some(true) };
        if known == Some(false) || found == known {
            return Ok(());
        }
        sql!("UPDATE connections SET returns_references = ? WHERE id = ?", found, connection_id)
            .run(&mut *tx)
            .await?;
        let Some(lost) = lost else { return Ok(()) };
        self.workflow.raise(connection_id, &OutcomeNews::ReferenceLost(lost.change()), tx).await
    }

    /// Those whose history was last read too soon after an allocation to settle the question.
    pub async fn awaiting_a_reference(&self, connection_id: i64) -> Result<Vec<Uin>> {
        if returns_references(connection_id, &self.db).await?.is_some() {
            return Ok(Vec::new());
        }
        let awaiting = sql!(
            "SELECT DISTINCT uin FROM allocations JOIN customers USING (connection_id, uin)
             WHERE connection_id = ? AND state = 'applied' AND left_at IS NULL
                 AND sent_at <= ? AND history_read_at - sent_at < ?",
            connection_id,
            self.now() - CAN_ARRIVE_FOR,
            i64::try_from(CAN_ARRIVE_FOR.as_micros()).unwrap_or(i64::MAX),
        );
        awaiting.all(&self.db).await
    }
}
