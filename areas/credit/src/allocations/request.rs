use access::prelude::*;
use customers::{Account, CustomerProblem};
use model::{Tier, read_typed_amount};
use platform::db::Setting;
use workflow::approvals::Policy;

use super::{
    Allocation, NewAllocation, Requester, Reviewed,
    allocation::{allocations, reload},
    reviewed::Proviso,
};
use crate::{
    CreditDesk, CreditProblem,
    requests::{Ask, Subject},
};

pub const MAX_REASON_CHARS: usize = 200;
const MAX_KEY_CHARS: usize = 255;

/// A change of credit, as typed.
#[derive(Debug, Clone)]
pub struct CreditChange {
    pub tier: Tier,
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
    pub(super) account: Account,
    pub(super) amount: Amount,
    pub(super) reason: String,
}

impl CreditDesk {
    /// Repeating a call with the same `idempotency_key` returns the first allocation.
    pub async fn allocate(
        &self,
        actor: &Actor,
        connection: &str,
        idempotency_key: &str,
        change: &CreditChange,
    ) -> Result<Allocation> {
        self.request(actor, connection, idempotency_key, change, Proviso::None).await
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
        self.request(actor, connection, idempotency_key, change, Proviso::AsReviewed(reviewed))
            .await
    }

    /// As [`Self::allocate`], unless the account has had any other credit or request for it.
    pub(crate) async fn allocate_first_credit(
        &self,
        actor: &Actor,
        connection: &str,
        idempotency_key: &str,
        change: &CreditChange,
    ) -> Result<Allocation> {
        self.request(actor, connection, idempotency_key, change, Proviso::IsFirst).await
    }

    async fn request(
        &self,
        actor: &Actor,
        connection: &str,
        idempotency_key: &str,
        change: &CreditChange,
        proviso: Proviso,
    ) -> Result<Allocation> {
        actor.require(Permission::MoveCredit)?;
        let mut change = self.check_change(actor, connection, change).await?;
        let key = input::required_line(idempotency_key, MAX_KEY_CHARS)
            .map_err(|problem| Error::invalid("idempotency_key", problem))?;
        if change.amount.is_negative() && Policy::load(&self.db).await?.covers_emptying {
            change.account = self.customers.reread_credit(change.account.row()).await?;
        }
        let allocation = self.commit_once(actor, &key, &change, proviso).await?;
        Ok(self.send_and_watch(allocation).await)
    }

    pub(super) async fn check_change(
        &self,
        actor: &Actor,
        connection: &str,
        change: &CreditChange,
    ) -> Result<CheckedChange> {
        self.connections.connection(actor, connection).await?;
        let account = match change.uin.parse() {
            Ok(uin) => match self.customers.account(actor, connection, change.tier, uin).await {
                Err(Error::NotFound(_)) => Err(CustomerProblem::UnknownCustomer.into()),
                found => Ok(found?),
            },
            Err(problem) => Err(problem),
        };
        let mut checks = Checks::default();
        let account = checks.field("uin", account);
        let amount = checks.field("amount", signed_amount(&change.amount, change.direction));
        let reason = checks.field("reason", input::required_line(&change.reason, MAX_REASON_CHARS));
        match (account, amount, reason) {
            (Some(account), Some(amount), Some(reason)) => {
                Ok(CheckedChange { account, amount, reason })
            }
            _ => Err(checks.into_error()),
        }
    }

    async fn commit_once(
        &self,
        actor: &Actor,
        key: &str,
        change: &CheckedChange,
        proviso: Proviso,
    ) -> Result<Allocation> {
        let CheckedChange { account, amount, reason } = change;
        let mut tx = self.db.write().await?;
        let same_key =
            sql!("WHERE connection_id = ? AND idempotency_key = ?", account.connection_id, key);
        if let Some(earlier) = allocations().then(same_key).optional::<Allocation>(&mut tx).await? {
            let is_repeat = (earlier.tier, earlier.uin, earlier.amount, &earlier.reason)
                == (account.tier, account.uin, *amount, reason);
            return is_repeat
                .then_some(earlier)
                .ok_or(Error::invalid("idempotency_key", CreditProblem::KeyReused));
        }
        let on_twin = sql!(
            "SELECT connection_id FROM allocations
             WHERE connection_id IN (SELECT id FROM connections) AND idempotency_key = ? AND uin = ?",
            key,
            account.uin
        );
        if on_twin.exists(&mut tx).await? {
            return Err(Error::refused(CreditProblem::KeyUsedOnTwin));
        }
        refuse_spent_key(account.connection_id, key, &mut tx).await?;
        if account.is_former {
            return Err(Error::invalid("uin", CustomerProblem::FormerCustomer));
        }
        let leaves_nothing = account.is_emptied_by(*amount);
        let ask = Ask { amount: *amount, leaves_nothing };
        let need = self.need_of(actor, ask, &mut (&mut tx).into()).await?;
        proviso.check(change, need.is_some(), &mut tx).await?;
        // A script sees no figures, so none can go out of date for it.
        let is_unwatched = proviso == Proviso::None
            && need.is_none()
            && !Policy::load(&mut tx).await?.covers_emptying;

        let id = Allocation::new_id(account.tier);
        let new = NewAllocation {
            key: key.to_owned(),
            approval_id: need.map(|_| id.clone()),
            may_leave_nothing: leaves_nothing || is_unwatched,
            ..NewAllocation::new(id.clone(), account.row(), *amount, reason.clone())
        };
        self.insert_allocations(&Requester::from(actor), &[new], &mut tx).await?;
        let allocation = reload(&id, &mut tx).await?;
        self.access
            .audit(&mut tx, allocation.entry(Action::CreditRequested).made_by(actor))
            .await?;
        match need {
            Some(need) => {
                let request =
                    Subject::allocating_to(account.tier).about(account, &id, *amount, reason);
                self.approvals().ask(actor, request, need, &mut tx).await?;
            }
            None => self.join_queue(&allocation, &mut tx).await?,
        }
        let allocation = reload(&id, &mut tx).await?;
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

async fn refuse_spent_key(connection_id: i64, key: &str, tx: &mut Tx) -> Result<()> {
    let spent = sql!(
        "SELECT id FROM connections JOIN spent_keys ON connection_name = folded_name
         WHERE id = ? AND idempotency_key = ?",
        connection_id,
        key
    );
    if spent.exists(tx).await? { Err(Error::refused(CreditProblem::KeySpent)) } else { Ok(()) }
}
