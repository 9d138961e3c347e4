use model::{Amount, Permission, Problem, read_typed_amount};

use super::{
    Allocation, Reviewed, State,
    allocation::{allocations, reload},
};
use crate::{
    Desk, Error, Result,
    access::Actor,
    audit::Action,
    customers::{Customer, Standing},
    db::sql,
    input::{self, Checks},
};

pub const MAX_REASON_CHARS: usize = 200;
const MAX_KEY_CHARS: usize = 255;

/// A change of credit, as typed.
#[derive(Debug, Clone)]
pub struct CreditChange {
    pub uin: String,
    pub direction: Direction,
    pub amount: String,
    pub reason: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Add,
    Reclaim,
    /// A negative amount reclaims.
    BySign,
}

pub(super) struct CheckedChange {
    pub(super) customer: Customer,
    pub(super) amount: Amount,
    pub(super) reason: String,
}

impl Desk {
    /// Repeating a call with the same `idempotency_key` returns the first allocation.
    pub async fn allocate(
        &self,
        actor: &Actor,
        connection: &str,
        idempotency_key: &str,
        change: &CreditChange,
    ) -> Result<Allocation> {
        self.request(actor, connection, idempotency_key, change, None).await
    }

    /// As [`Self::allocate`], unless the review is out of date.
    pub async fn confirm_allocation(
        &self,
        actor: &Actor,
        connection: &str,
        idempotency_key: &str,
        change: &CreditChange,
        reviewed: Reviewed,
    ) -> Result<Allocation> {
        self.request(actor, connection, idempotency_key, change, Some(reviewed)).await
    }

    async fn request(
        &self,
        actor: &Actor,
        connection: &str,
        idempotency_key: &str,
        change: &CreditChange,
        reviewed: Option<Reviewed>,
    ) -> Result<Allocation> {
        actor.require(Permission::MoveCredit)?;
        let change = self.check_change(actor, connection, change).await?;
        let key = input::required_line(idempotency_key, MAX_KEY_CHARS)
            .map_err(|problem| Error::invalid("idempotency_key", problem))?;
        let allocation = self.commit_once(actor, &key, &change, reviewed).await?;
        Ok(self.send_and_watch(allocation).await)
    }

    pub(super) async fn check_change(
        &self,
        actor: &Actor,
        connection: &str,
        change: &CreditChange,
    ) -> Result<CheckedChange> {
        let connection = self.connection(actor, connection).await?;
        let customer = match change.uin.parse() {
            Ok(uin) => match self.mirrored_customer(connection.id, uin).await {
                Err(Error::NotFound(_)) => Err(Problem::UnknownCustomer),
                found => Ok(found?),
            },
            Err(problem) => Err(problem),
        };
        let mut checks = Checks::default();
        let customer = checks.field("uin", customer);
        let amount = checks.field("amount", signed_amount(&change.amount, change.direction));
        let reason = checks.field("reason", input::required_line(&change.reason, MAX_REASON_CHARS));
        match (customer, amount, reason) {
            (Some(customer), Some(amount), Some(reason)) => {
                Ok(CheckedChange { customer, amount, reason })
            }
            _ => Err(checks.into_error()),
        }
    }

    async fn commit_once(
        &self,
        actor: &Actor,
        key: &str,
        change: &CheckedChange,
        reviewed: Option<Reviewed>,
    ) -> Result<Allocation> {
        let CheckedChange { customer, amount, reason } = change;
        let mut tx = self.db.write().await?;
        let same_key =
            sql!("WHERE connection_id = ? AND idempotency_key = ?", customer.connection_id, key);
        if let Some(earlier) = allocations().then(same_key).optional::<Allocation>(&mut tx).await? {
            let is_repeat =
                (earlier.uin, earlier.amount, &earlier.reason) == (customer.uin, *amount, reason);
            return is_repeat
                .then_some(earlier)
                .ok_or(Error::invalid("idempotency_key", Problem::KeyReused));
        }
        if customer.standing == Standing::Former {
            return Err(Error::invalid("uin", Problem::FormerCustomer));
        }
        if let Some(reviewed) = reviewed {
            reviewed.check_still_true(change, &mut tx).await?;
        }

        let (id, now) = (Allocation::new_id(), self.now());
        sql!(
            "INSERT INTO allocations (id, connection_id, idempotency_key, uin, amount, reason,
                 requester_id, requester, via, state, created_at, due_at)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            id,
            customer.connection_id,
            key,
            customer.uin,
            amount,
            reason,
            actor.user_id,
            actor.name,
            actor.via,
            State::Queued,
            now,
            now,
        )
        .run(&mut tx)
        .await?;
        let allocation = reload(&id, &mut tx).await?;
        self.audit(&mut tx, allocation.entry(Action::CreditRequested)).await?;
        tx.commit().await?;
        Ok(allocation)
    }
}

fn signed_amount(typed: &str, direction: Direction) -> std::result::Result<Amount, Problem> {
    let amount = read_typed_amount(typed)?;
    match direction {
        Direction::Add if amount.is_negative() => Err(Problem::AmountNegative),
        Direction::Add | Direction::BySign => Ok(amount),
        Direction::Reclaim => Ok(amount.abs().negated()),
    }
}
