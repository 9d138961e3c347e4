use std::time::Duration;

use cloud::{Priority, tencent::partner::Allocated};
use jiff::Timestamp;
use model::{Permission, Remedy, VendorFailure};

use super::{
    Allocation, State,
    allocation::{allocations, reload},
    transition::Outcome,
};
use crate::{
    Desk, Error, Result,
    access::users_without,
    customers::mirror::CustomerRow,
    db::{Tx, sql},
};

/// A `sending` older than this has lost its sender. Should the sender turn out to be alive, its
/// answer still counts, so erring early is harmless.
const ABANDONED_AFTER: Duration = Duration::from_secs(25);
/// Nothing is sent after this, so that credit never moves long after its requester gave up on it.
const KEEP_TRYING_FOR: Duration = Duration::from_mins(15);
const MAX_SENDS_IN_A_ROW: usize = 100;

impl Desk {
    /// Sends the customer's queued allocations in order, until one cannot go yet.
    pub(super) async fn send_queued(&self, customer: CustomerRow) -> Result<()> {
        // Before any claim, so that a failure here cannot strand an allocation as `sending`.
        // A person's priority, in the background too, bounds the wait between `sending` and the call.
        let partner = match self.partner(customer.connection_id, Priority::Person).await {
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
        self.give_up_lapsed(customer, &mut tx).await?;
        let oldest = oldest_open(customer, &mut tx).await?;
        let Some(oldest) = oldest.filter(|oldest| oldest.is_ready_to_send(now)) else {
            tx.commit().await?;
            return Ok(None);
        };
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

    /// Ends the queued allocations that waited too long, or whose requester has lost the right.
    async fn give_up_lapsed(&self, customer: CustomerRow, tx: &mut Tx) -> Result<()> {
        let lapsed = allocations().then(customer.only()).then(sql!(
            "AND state = 'queued' AND (created_at < ? OR requester_id IN (",
            self.now() - KEEP_TRYING_FOR
        ));
        let lapsed = lapsed.then(users_without(Permission::MoveCredit)).then(sql!("))"));
        for allocation in lapsed.all::<Allocation>(&mut *tx).await? {
            self.transition(&allocation, Outcome::GivenUp, tx).await?;
        }
        Ok(())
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

/// The only one of the customer's allocations that can be in flight, or can have been tried.
async fn oldest_open(customer: CustomerRow, tx: &mut Tx) -> Result<Option<Allocation>> {
    let oldest = sql!("AND due_at IS NOT NULL ORDER BY ordinal LIMIT 1");
    allocations().then(customer.only()).then(oldest).optional(tx).await
}

impl Allocation {
    fn is_ready_to_send(&self, now: Timestamp) -> bool {
        self.state == State::Queued && self.due_at <= Some(now)
    }
}
