use access::prelude::*;
use customers::{Account, CustomerProblem};
use model::Credit;
use workflow::approvals::Need;

use super::{
    CreditChange, Neighbours, Reviewed, request::CheckedChange, reviewed::count_allocations,
    short_pool,
};
use crate::{CreditDesk, CreditProblem, requests::Ask};

/// What a change of credit would do, for a person to confirm.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Preview {
    /// With their credit before the change.
    pub account: Account,
    pub amount: Amount,
    pub reason: String,
    pub after: Option<Credit>,
    /// Whether the vendor confirmed the credit just now.
    pub is_fresh: bool,
    /// To hand back with the confirmation.
    pub reviewed: Reviewed,
    /// What is left of the partner's own credit, if that is less than the amount.
    pub short_pool: Option<Amount>,
    /// An earlier allocation to this customer is under way, and this one would wait behind it.
    pub has_open_allocation: bool,
    /// One waits for approval or for its batch to reach it, and this one would not wait for it.
    pub has_waiting_allocation: bool,
    /// The customer got the same amount within [`RECENT_DAYS`](super::RECENT_DAYS), or is about to.
    pub repeats_recent: bool,
    /// The customer's top-up rule would put back what this reclaims.
    pub triggers_top_up: bool,
    /// Why a second person must approve it.
    pub need: Option<Need>,
}

impl CreditDesk {
    /// Changes nothing at the vendor.
    pub async fn preview_allocation(
        &self,
        actor: &Actor,
        connection: &str,
        change: &CreditChange,
    ) -> Result<Preview> {
        actor.require(Permission::MoveCredit)?;
        let CheckedChange { account, amount, reason } =
            self.check_change(actor, connection, change).await?;
        if account.is_former {
            return Err(Error::refused(CustomerProblem::FormerCustomer));
        }
        let earlier_allocations = count_allocations(&account, &self.db).await?;
        let account = self.customers.with_fresh_credit(account).await?;
        let is_fresh = self.customers.is_fresh(&account);
        let after = account.credit.map(|credit| credit.after(amount)).transpose()?;
        let available_after = after.map(|credit| credit.available).filter(|_| amount.is_negative());
        if is_fresh && available_after.is_some_and(Amount::is_negative) {
            return Err(Error::invalid("amount", CreditProblem::AmountAboveAvailable));
        }

        let leaves_nothing = account.is_emptied_by(amount);
        let need =
            self.need_of(actor, Ask { amount, leaves_nothing }, &mut (&self.db).into()).await?;
        let rule = self.running_rule(account.row().key, &mut (&self.db).into()).await?;
        let earlier = || sql!("SELECT ordinal FROM allocations").then(account.row().key.only());
        let others =
            Neighbours::load(account.connection_id, "", self.now(), &mut (&self.db).into()).await?;
        Ok(Preview {
            reviewed: Reviewed {
                earlier_allocations,
                leaves_nothing,
                needs_approval: need.is_some(),
            },
            short_pool: short_pool(account.connection_id, amount, &self.db).await?,
            triggers_top_up: rule
                .filter(|rule| rule.hold.is_none())
                .zip(available_after)
                .is_some_and(|(rule, left)| left < rule.terms.below),
            need,
            has_open_allocation: earlier()
                .then(sql!("AND due_at IS NOT NULL"))
                .exists(&self.db)
                .await?,
            has_waiting_allocation: earlier()
                .then(sql!("AND ended_at IS NULL AND due_at IS NULL"))
                .exists(&self.db)
                .await?,
            repeats_recent: others.has_same(account.uin, amount),
            account,
            amount,
            reason,
            after,
            is_fresh,
        })
    }
}
