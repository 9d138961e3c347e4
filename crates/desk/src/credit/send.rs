use std::time::Duration;

use cloud::{Priority, tencent::partner::Allocated};
use model::{Remedy, VendorFailure};

use super::{
    Allocation, State,
    allocation::{allocations, reload},
    transition::Outcome,
};
use crate::{Desk, Error, Result, customers::mirror::CustomerRow, db::sql};

/// A `sending` older than this has lost its sender. Should the sender turn out to be alive, its
/// answer still counts, so erring early is harmless.
const ABANDONED_AFTER: Duration = Duration::from_secs(25);
/// Retries stop after this, so that credit never moves long after its requester gave up on it.
const KEEP_TRYING_FOR: Duration = Duration::from_mins(15);
const MAX_SENDS_IN_A_ROW: usize = 100;

impl Desk {
    /// Sends the customer's queued allocations in order, until one cannot go yet.
    pub(super) async fn send_queued(
        &self,
        customer: CustomerRow,
        priority: Priority,
    ) -> Result<()> {
        // Before any claim, so that a failure here cannot strand an allocation as `sending`.
        let partner = match self.partner(customer.connection_id, priority).await {
            Err(Error::Vendor(unreadable_key)) => Err(unreadable_key),
            partner => Ok(partner?),
        };
        for _ in 0..MAX_SENDS_IN_A_ROW {
            let Some(allocation) = self.claim_next(customer).await? else { break };
            let answer = match &partner {
                Ok(partner) => {
                    partner
                        .allocate(allocation.uin, allocation.amount, &allocation.vendor_remark())
                        .await
                }
                Err(failure) => Err(failure.clone()),
            };
            self.record_answer(&allocation, answer).await?;
        }
        Ok(())
    }

    async fn claim_next(&self, customer: CustomerRow) -> Result<Option<Allocation>> {
        let mut tx = self.db.write().await?;
        let now = self.now();
        let open = allocations()
            .then(customer.only())
            .then(sql!("AND due_at IS NOT NULL ORDER BY ordinal LIMIT 1"));
        // The oldest open allocation is the only one that can be in flight.
        let Some(oldest) = open.optional::<Allocation>(&mut tx).await? else { return Ok(None) };
        if oldest.state != State::Queued || oldest.due_at > Some(now) {
            return Ok(None);
        }
        if oldest.first_sent_at.is_some_and(|first| first + KEEP_TRYING_FOR < now) {
            self.transition(&oldest, Outcome::GivenUp, &mut tx).await?;
            tx.commit().await?;
            return Ok(None);
        }
        sql!(
            "UPDATE allocations SET state = ?, attempts = attempts + 1, sent_at = ?,
                 first_sent_at = COALESCE(first_sent_at, ?), due_at = ?, total_before = (SELECT credit_total FROM customers",
            State::Sending,
            now,
            now,
            now + ABANDONED_AFTER,
        )
        .then(customer.only())
        .then(sql!(") WHERE id = ?", oldest.id))
        .run(&mut tx)
        .await?;
        let claimed = reload(&oldest.id, &mut tx).await?;
        tx.commit().await?;
        Ok(Some(claimed))
    }

    async fn record_answer(
        &self,
        sent: &Allocation,
        answer: std::result::Result<Allocated, VendorFailure>,
    ) -> Result<()> {
        let outcome = match answer {
            Ok(allocated) => Outcome::Applied(allocated),
            Err(failure) => match failure.remedy() {
                Remedy::TryAgain | Remedy::FixSetup => Outcome::DidNotRun(failure),
                Remedy::GiveUp => Outcome::Refused(failure),
                Remedy::FindOut => Outcome::InDoubt(Some(failure)),
            },
        };
        let mut tx = self.db.write().await?;
        let current = reload(&sent.id, &mut tx).await?;
        if matches!(current.state, State::Sending | State::Unknown) {
            self.transition(&current, outcome, &mut tx).await?;
        }
        tx.commit().await
    }
}
