//! What each line of a bill costs. Nothing is rounded here.

use customers::CustomerRow;
use model::{Amount, AmountError, Cash, Currency, Month};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Basis, Charge, Holder, Item, Price, Pricing, Rule};

type Result<T> = std::result::Result<T, AmountError>;

/// One product's part of a bill, after vouchers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Usage {
    pub account: CustomerRow,
    pub month: Month,
    /// Blank if the vendor has never given one.
    #[serde(default)]
    pub product_code: String,
    pub product: String,
    pub currency: Currency,
    pub list_price: Amount,
    pub customer_price: Amount,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct PricedUsage {
    #[serde(flatten)]
    pub usage: Usage,
    pub rule: Option<Rule>,
    /// Whose rule that is. Invoices from before price lists do not say.
    #[serde(default)]
    pub holder: Option<Holder>,
}

/// The prices in force for one company's month.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Terms(pub(crate) Vec<Price>);

impl Usage {
    pub(crate) fn is_nothing(&self) -> bool {
        [self.list_price, self.customer_price] == [Amount::ZERO; 2]
    }

    pub(super) fn at(&self, basis: Basis) -> Amount {
        if basis == Basis::ListPrice { self.list_price } else { self.customer_price }
    }
}

impl PricedUsage {
    /// What the rule applies to.
    pub fn base(&self) -> Amount {
        self.usage.at(self.basis())
    }

    /// In the bill's currency, and before any tier.
    pub(crate) fn amount(&self) -> Result<Decimal> {
        self.charge_for(self.base())
    }

    /// The same for a part of its base.
    pub(crate) fn charge_for(&self, base: Amount) -> Result<Decimal> {
        self.rule.as_ref().map(|rule| rule.percent).unwrap_or_default().added_to(base.into())
    }

    pub(crate) fn basis(&self) -> Basis {
        self.rule.as_ref().map_or(Basis::CustomerPrice, |rule| rule.basis)
    }
}

impl Terms {
    /// Leaves out what there is nothing to charge for.
    pub(crate) fn price(&self, usage: &[Usage]) -> Vec<PricedUsage> {
        let priced = usage.iter().map(|usage| {
            let price = self.rule_for(usage);
            let (rule, holder) = (price.and_then(Price::rule), price.map(|price| &price.holder));
            PricedUsage { usage: usage.clone(), rule: rule.cloned(), holder: holder.cloned() }
        });
        priced.filter(|priced| priced.base() != Amount::ZERO).collect()
    }

    pub(super) fn rule_for(&self, usage: &Usage) -> Option<&Price> {
        let covers = |rule: &Rule| rule.covers(&usage.product_code, &usage.product);
        let rules = self.0.iter().filter(|price| price.rule().is_some_and(covers));
        rules.filter(|price| price.reaches(usage.account)).max_by_key(|price| price.rank())
    }

    pub(crate) fn has_tiers(&self) -> bool {
        self.0.iter().filter_map(Price::rule).any(|rule| rule.tiers.is_some())
    }

    /// Whether all that it charges is in proportion to the bill, or else does not depend on it.
    pub(crate) fn is_proportional(&self) -> bool {
        let bends = |price: &Price| match &price.pricing {
            Pricing::Rule(rule) => rule.tiers.is_some(),
            Pricing::Item(item) => item.is_bounded(),
            Pricing::Minimum(_) => true,
        };
        !self.0.iter().any(bends)
    }

    /// Each with its amount, if it is due on `usage`.
    pub(crate) fn flat_items(&self, usage: &[PricedUsage]) -> Vec<(&Item, Cash)> {
        let due = self.0.iter().filter(|price| price.is_due_on(usage)).filter_map(Price::item);
        due.filter_map(|item| match item.charge {
            Charge::Flat(cash) => Some((item, cash)),
            Charge::Percent(_) => None,
        })
        .collect()
    }

    /// Of the amounts that are due even if nothing was used.
    pub(crate) fn fixed_currencies(&self) -> impl Iterator<Item = Currency> {
        let amounts = self.0.iter().filter(|price| price.is_due_on(&[])).filter_map(|price| {
            match price.pricing {
                Pricing::Minimum(cash) | Pricing::Item(Item { charge: Charge::Flat(cash), .. }) => {
                    Some(cash)
                }
                Pricing::Item(Item { floor, .. }) => floor,
                Pricing::Rule(_) => None,
            }
        });
        amounts.filter(|cash| !cash.is_zero()).map(|cash| cash.currency)
    }

    /// For a month's second invoice: without the fixed amounts that `earlier` had already.
    pub(crate) fn after(mut self, earlier: &[Price]) -> Self {
        self.0.retain_mut(|price| {
            let before = earlier.iter().find(|other| other.id == price.id);
            match &mut price.pricing {
                Pricing::Item(Item { charge: Charge::Percent(_), floor, .. }) => {
                    floor.take_if(|_| {
                        before.and_then(Price::item).is_some_and(|it| it.floor.is_some())
                    });
                    true
                }
                Pricing::Rule(_) => true,
                Pricing::Item(_) | Pricing::Minimum(_) => before.is_none(),
            }
        });
        self
    }
}

impl Price {
    /// A fixed amount for everyone, or for only some accounts, is not charged where nothing was used.
    pub(super) fn is_due_on(&self, usage: &[PricedUsage]) -> bool {
        (self.holder != Holder::Everyone && self.limit.is_none())
            || usage.iter().any(|one| self.reaches(one.usage.account))
    }
}
