use std::collections::BTreeMap;

use cloud::tencent::costs::Charge;
use model::{Amount, Currency, Money, Uin};

use super::Cost;
use crate::Result;

/// Adds charges up as they are read, so that a month's lines are never held.
#[derive(Default)]
pub(crate) struct Tally(BTreeMap<(Option<Uin>, [String; 2], Currency), Amount>);

impl Tally {
    pub(crate) fn add(&mut self, charges: Vec<Charge>) -> Result<()> {
        for Charge { owner, product_code, product, amount } in charges {
            let total =
                self.0.entry((owner, [product_code, product], amount.currency)).or_default();
            *total = total.checked_add(amount.amount)?;
        }
        Ok(())
    }

    pub(crate) fn into_costs(self) -> Vec<Cost> {
        let cost =
            |((owner, [product_code, product], currency), amount): ((_, [String; 2], _), _)| Cost {
                owner,
                product_code,
                product,
                amount: Money { amount, currency },
            };
        self.0.into_iter().map(cost).collect()
    }
}
