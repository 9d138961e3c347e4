use std::time::Duration;

use cloud::Priority;
use model::{Amount, Credit, Permission, Problem};

use super::{
    CreditChange, Reviewed,
    request::CheckedChange,
    reviewed::{count_allocations, leaves_nothing},
};
use crate::{
    Desk, Error, Result,
    access::Actor,
    customers::{Customer, Standing},
    db::sql,
    jobs::wait_briefly,
};

const FRESH_FOR: Duration = Duration::from_secs(10);
const PATIENCE: Duration = Duration::from_secs(3);
const REPEAT_WINDOW: Duration = Duration::from_hours(1);

/// What a change of credit would do, for a person to confirm.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Preview {
    /// With their credit before the change.
    pub customer: Customer,
    pub amount: Amount,
    pub reason: String,
    pub after: Option<Credit>,
    /// Whether the vendor confirmed the credit just now.
    pub is_fresh: bool,
    /// To hand back with the confirmation.
    pub reviewed: Reviewed,
    /// What is left of the partner's own credit, if that is less than the amount.
    pub short_pool: Option<Amount>,
    /// An earlier allocation to this customer has not ended, and may still apply.
    pub has_open_allocation: bool,
    /// The same amount was applied to this customer within the hour.
    pub repeats_recent: bool,
}

impl Desk {
    /// Changes nothing at the vendor.
    pub async fn preview_allocation(
        &self,
        actor: &Actor,
        connection: &str,
        change: &CreditChange,
    ) -> Result<Preview> {
        actor.require(Permission::MoveCredit)?;
        let CheckedChange { customer, amount, reason } =
            self.check_change(actor, connection, change).await?;
        if customer.standing == Standing::Former {
            return Err(Error::Refused(Problem::FormerCustomer));
        }
        let earlier_allocations = count_allocations(&customer, &self.db).await?;
        let customer = self.with_fresh_credit(customer).await?;
        let is_fresh = self.is_fresh(&customer);
        let after = customer.credit.map(|credit| credit.after(amount)).transpose()?;
        let available_after = after.map(|credit| credit.available).filter(|_| amount.is_negative());
        if is_fresh && available_after.is_some_and(Amount::is_negative) {
            return Err(Error::invalid("amount", Problem::AmountAboveAvailable));
        }

        let pool = self.mirrored_pool(customer.connection_id).await?;
        let earlier = || sql!("SELECT ordinal FROM allocations").then(customer.row().only());
        let recent = sql!(
            "AND state = 'applied' AND amount = ? AND ended_at > ?",
            amount,
            self.now() - REPEAT_WINDOW
        );
        Ok(Preview {
            reviewed: Reviewed {
                earlier_allocations,
                leaves_nothing: leaves_nothing(&customer, amount)?,
            },
            short_pool: pool
                .map(|pool| pool.remaining)
                .filter(|&remaining| amount.is_positive() && remaining < amount),
            has_open_allocation: earlier()
                .then(sql!("AND due_at IS NOT NULL"))
                .exists(&self.db)
                .await?,
            repeats_recent: earlier().then(recent).exists(&self.db).await?,
            customer,
            amount,
            reason,
            after,
            is_fresh,
        })
    }

    /// Falls back on the mirror when the vendor is slow or down.
    async fn with_fresh_credit(&self, customer: Customer) -> Result<Customer> {
        if self.is_fresh(&customer) {
            return Ok(customer);
        }
        let (desk, row) = (self.clone(), customer.row());
        let read = async move {
            desk.read_credit(&desk.partner(row.connection_id, Priority::Person).await?, row).await
        };
        match wait_briefly(PATIENCE, read).await {
            Ok(_) | Err(Error::Vendor(_)) => {
                self.mirrored_customer(row.connection_id, row.uin).await
            }
            Err(error) => Err(error),
        }
    }

    fn is_fresh(&self, customer: &Customer) -> bool {
        self.now() < customer.credit_read_at + FRESH_FOR
    }
}
