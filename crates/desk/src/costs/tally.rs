use std::collections::BTreeMap;

use cloud::tencent::costs::Charge;
use model::{Amount, Currency, Money, Uin};

use super::Cost;
use crate::Result;

/// Adds charges up as they are read, so that a month's lines are never held.
#[derive(Default)]
pub(crate) struct Tally(BTreeMap<(Option<Uin>, String, Currency), Amount>);

impl Tally {
    pub(crate) fn add(&mut self, charges: Vec<Charge>) -> Result<()> {
        for Charge { owner, product, amount } in charges {
            let total = self.0.entry((owner, product, amount.currency)).or_default();
            *total = total.checked_add(amount.amount)?;
        }
        Ok(())
    }

    pub(crate) fn into_costs(self) -> Vec<Cost> {
        let cost = |((owner, product, currency), amount)| Cost {
            owner,
            product,
            amount: Money { amount, currency },
        };
        self.0.into_iter().map(cost).collect()
    }
}
