//! Usage that the partner's savings plan covers costs nothing on the vendor's bill, where the whole
//! fee stands under the partner. Here each user of the plan bears what they drew from it.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use model::{AmountError, Currency};
use platform::db::Db;
use usage::costs::Cost;

/// No bill says how long a plan runs that was paid up front.
const LONGEST_TERM_MONTHS: usize = 36;

/// What the partner paid for its plans, beside their list price.
#[derive(Clone, Copy, FromRow)]
struct Price {
    currency: Currency,
    paid: Amount,
    listed: Amount,
}

/// Moves the shares into the costs' amounts, and takes them off the fees that are no customer's.
pub(super) async fn charge_shares(
    costs: &mut [Cost],
    connection_id: i64,
    month: Month,
    is_customer: impl Fn(Uin) -> bool,
    db: &Db,
) -> Result<()> {
    if costs.iter().all(|cost| cost.plan_share == Amount::ZERO) {
        return Ok(());
    }
    // Their fee is already their cost, so a share would count it twice.
    let mut holders = plan_holders(connection_id, month, db).await?;
    holders
        .extend(costs.iter().filter(|cost| cost.plan_fee.is_some()).filter_map(|cost| cost.owner));

    let prices = latest_prices(connection_id, month, db).await?;
    let mut drawn = BTreeMap::<Currency, Amount>::new();
    for cost in costs.iter_mut().filter(|cost| cost.owner.is_none_or(|uin| !holders.contains(&uin)))
    {
        let price = prices.get(&cost.amount.currency);
        let share = price.map_or(Ok(cost.plan_share), |price| price.of(cost.plan_share))?;
        cost.amount.amount = cost.amount.amount.checked_add(share)?;
        let sum = drawn.entry(cost.amount.currency).or_default();
        *sum = sum.checked_add(share)?;
    }
    let is_shared_fee =
        |cost: &&mut Cost| cost.plan_fee.is_some() && !cost.owner.is_some_and(&is_customer);
    for fee in costs.iter_mut().filter(is_shared_fee) {
        let left = drawn.entry(fee.amount.currency).or_default();
        // A plan that was paid up front has less of a fee this month than was drawn, or none.
        let borne = fee.amount.amount.min(*left).max(Amount::ZERO);
        fee.amount.amount = fee.amount.amount.checked_sub(borne)?;
        *left = left.checked_sub(borne)?;
    }
    Ok(())
}

impl Price {
    /// The partner's discount on a plan is a discount on all that is drawn from it.
    fn of(self, drawn: Amount) -> std::result::Result<Amount, AmountError> {
        let [drawn, paid, listed] =
            [drawn, self.paid, self.listed].map(|it| i128::from(it.units()));
        let units = i64::try_from(drawn * paid / listed).map_err(|_| AmountError::OutOfRange)?;
        Ok(Amount::from_units(units))
    }
}

/// From the last month up to this one in which the partner itself paid for a plan.
async fn latest_prices(
    connection_id: i64,
    month: Month,
    db: &Db,
) -> Result<BTreeMap<Currency, Price>> {
    let by_month = sql!(
        "SELECT currency, CAST(SUM(amount) AS BIGINT) AS paid, CAST(SUM(plan_fee) AS BIGINT) AS listed
         FROM cost_totals
         WHERE connection_id = ? AND month <= ? AND plan_fee > 0 AND amount >= 0 AND NOT EXISTS (
             SELECT 1 FROM customers WHERE customers.connection_id = cost_totals.connection_id AND uin = owner_uin)
         GROUP BY month, currency ORDER BY month",
        connection_id,
        month
    );
    let prices = by_month.all::<Price>(db).await?;
    Ok(prices.into_iter().map(|price| (price.currency, price)).collect())
}

/// The customers whose bill has a savings plan's fee, or had one that was paid up front and may still run.
async fn plan_holders(connection_id: i64, month: Month, db: &Db) -> Result<BTreeSet<Uin>> {
    let holders = sql!(
        "SELECT DISTINCT uin FROM customer_bills JOIN bill_products USING (copy_id)"
    )
    .then(sql!(
        "WHERE connection_id = ? AND savings_plan_fees > 0 AND (month = ? OR month BETWEEN ? AND ? AND upfront_fees > 0)",
        connection_id,
        month,
        month.and_earlier().nth(LONGEST_TERM_MONTHS),
        month
    ));
    Ok(holders.all(db).await?.into_iter().collect())
}
