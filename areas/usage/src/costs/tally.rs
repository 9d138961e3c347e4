use std::collections::BTreeMap;

use access::prelude::*;
use cloud::tencent::costs::Charge;
use model::{Currency, Money};

use super::Cost;

/// Adds charges up as they are read, so that a month's lines are never held.
#[derive(Default)]
pub(crate) struct Tally(BTreeMap<Key, Sums>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    owner: Option<Uin>,
    product_code: String,
    product: String,
    currency: Currency,
    is_plan_fee: bool,
}

#[derive(Default)]
struct Sums {
    amount: Amount,
    plan_share: Amount,
    plan_fee: Amount,
}

impl Tally {
    pub(crate) fn add(&mut self, charges: Vec<Charge>) -> Result<()> {
        for Charge { owner, product_code, product, amount, plan_share, plan_fee } in charges {
            let is_plan_fee = plan_fee.is_some();
            let key = Key { owner, product_code, product, currency: amount.currency, is_plan_fee };
            let sums = self.0.entry(key).or_default();
            sums.amount = sums.amount.checked_add(amount.amount)?;
            sums.plan_share = sums.plan_share.checked_add(plan_share)?;
            sums.plan_fee = sums.plan_fee.checked_add(plan_fee.unwrap_or_default())?;
        }
        Ok(())
    }

    pub(crate) fn into_costs(self) -> Vec<Cost> {
        let cost = |(key, Sums { amount, plan_share, plan_fee })| {
            let Key { owner, product_code, product, currency, is_plan_fee } = key;
            let amount = Money { amount, currency };
            let plan_fee = is_plan_fee.then_some(plan_fee);
            Cost { owner, product_code, product, amount, plan_share, plan_fee }
        };
        self.0.into_iter().map(cost).collect()
    }
}
