//! A confirmation holds only for the review that the person saw.

use access::prelude::*;
use customers::Account;

use super::request::CheckedChange;
use crate::CreditProblem;

/// What a review's warnings rested on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reviewed {
    /// How many allocations the customer had, in any state.
    pub earlier_allocations: i64,
    /// The vendor may suspend a customer with no available credit.
    pub leaves_nothing: bool,
    pub needs_approval: bool,
}

/// What must hold, in the transaction that stores it, for an allocation to be made.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Proviso {
    None,
    AsReviewed(Reviewed),
    IsFirst,
}

impl Proviso {
    pub(super) async fn check(
        self,
        change: &CheckedChange,
        needs_approval: bool,
        tx: &mut Tx,
    ) -> Result<()> {
        match self {
            Self::None => Ok(()),
            Self::AsReviewed(reviewed) => {
                reviewed.check_still_true(change, needs_approval, tx).await
            }
            Self::IsFirst => {
                let has_credit =
                    change.account.credit.is_some_and(|credit| credit.total.is_positive());
                let is_first = !has_credit && count_allocations(&change.account, tx).await? == 0;
                is_first.then_some(()).ok_or(Error::refused(CreditProblem::HasCreditAlready))
            }
        }
    }
}

impl Reviewed {
    /// Fails if a colleague or a second tab got in between, or if a warning is due that was not shown.
    async fn check_still_true(
        self,
        change: &CheckedChange,
        needs_approval: bool,
        tx: &mut Tx,
    ) -> Result<()> {
        let is_true = count_allocations(&change.account, tx).await? == self.earlier_allocations
            && (self.leaves_nothing || !change.account.is_emptied_by(change.amount))
            && self.needs_approval == needs_approval;
        is_true.then_some(()).ok_or(Error::refused(CreditProblem::ReviewOutdated))
    }
}

pub(super) async fn count_allocations<'a>(
    account: &Account,
    target: impl Into<Target<'a>>,
) -> Result<i64> {
    sql!("SELECT COUNT(*) FROM allocations").then(account.row().key.only()).one(target).await
}
