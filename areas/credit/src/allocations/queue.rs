//! How an allocation comes to be, and takes its turn among its customer's others.

use access::{Via, prelude::*};
use connections::require_in_use;
use customers::AccountRow;
use platform::text::folded;

use super::{Allocation, State};
use crate::CreditDesk;

pub(crate) struct Requester {
    pub(crate) user_id: Option<i64>,
    pub(crate) name: String,
    pub(crate) via: Via,
}

impl From<&Actor> for Requester {
    fn from(actor: &Actor) -> Self {
        Self { user_id: actor.user_id(), name: actor.name().to_owned(), via: actor.via() }
    }
}

pub(crate) struct NewAllocation {
    pub(crate) id: String,
    pub(crate) key: String,
    pub(crate) account: AccountRow,
    pub(crate) amount: Amount,
    pub(crate) reason: String,
    pub(crate) approval_id: Option<String>,
    pub(crate) batch_id: Option<String>,
    pub(crate) batch_row: Option<usize>,
    pub(crate) rule_id: Option<String>,
    pub(crate) may_leave_nothing: bool,
}

impl NewAllocation {
    pub(crate) fn new(id: String, account: AccountRow, amount: Amount, reason: String) -> Self {
        Self {
            key: id.clone(),
            id,
            account,
            amount,
            reason,
            approval_id: None,
            batch_id: None,
            batch_row: None,
            rule_id: None,
            may_leave_nothing: false,
        }
    }
}

impl CreditDesk {
    /// None of them is sent before [`Self::join_queue`].
    pub(crate) async fn insert_allocations(
        &self,
        by: &Requester,
        all: &[NewAllocation],
        tx: &mut Tx,
    ) -> Result<()> {
        if let Some(first) = all.first() {
            require_in_use(first.account.key.connection_id, tx).await?;
        }
        let now = self.now();
        let values = |new: &NewAllocation| {
            let waits = new.approval_id.is_some();
            sql!(
                "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,",
                new.id,
                new.key,
                new.account.key.connection_id,
                new.account.key.uin,
                new.amount,
                new.reason,
                by.user_id,
                by.name,
                by.via,
                if waits { State::AwaitingApproval } else { State::Queued },
                now,
                (!waits).then_some(now),
                new.approval_id,
                new.batch_id,
                new.batch_row,
                new.rule_id,
                new.may_leave_nothing,
                new.account.tier,
                folded(&new.reason),
            )
            .then(sql!("(SELECT credit_total FROM").then(new.account.table()))
            .then(new.account.key.only().then(sql!("))")))
        };
        let insert = sql!(
            "INSERT INTO allocations (id, idempotency_key, connection_id, uin, amount, reason, requester_id,
                 requester, via, state, created_at, queued_at, approval_id, batch_id, batch_row, rule_id,
                 may_leave_nothing, tier, folded_reason, total_when_asked) VALUES"
        );
        insert.for_rows(all.iter().map(values).collect(), tx).await
    }

    /// Puts it last, so one that was approved late never overtakes one in flight.
    pub(crate) async fn join_queue(&self, allocation: &Allocation, tx: &mut Tx) -> Result<()> {
        sql!("UPDATE allocations SET due_at = ?, turn = (SELECT COALESCE(MAX(turn), 0) + 1 FROM allocations", self.now())
            .then(allocation.customer_row().only())
            .then(sql!(") WHERE id = ? AND state = 'queued' AND due_at IS NULL", allocation.id))
            .run(tx)
            .await
            .map(drop)
    }
}
