//! The arithmetic of prices. Nothing is rounded here.

use model::{Amount, AmountError, Currency, Month};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use usage::bills::Products;

use super::{Basis, Charge, Item, Price, Rule};

type Result<T> = std::result::Result<T, AmountError>;

/// One product's part of a bill, after vouchers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Usage {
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
}

/// The prices in force for one customer's month.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Terms(pub(crate) Vec<Price>);

/// What a product brings in, or without one an item.
pub(crate) struct Earning {
    pub(crate) product: Option<String>,
    pub(crate) currency: Currency,
    pub(crate) amount: Decimal,
}

impl Usage {
    pub(crate) fn is_nothing(&self) -> bool {
        [self.list_price, self.customer_price] == [Amount::ZERO; 2]
    }
}

impl PricedUsage {
    /// What the rule applies to.
    pub fn base(&self) -> Amount {
        match self.rule {
            Some(Rule { basis: Basis::ListPrice, .. }) => self.usage.list_price,
            _ => self.usage.customer_price,
        }
    }

    /// In the bill's currency.
    pub(crate) fn amount(&self) -> Result<Decimal> {
        let percent = self.rule.as_ref().map(|rule| rule.percent).unwrap_or_default();
        percent.added_to(self.base().into())
    }
}

impl Terms {
    /// Leaves out what there is nothing to charge for.
    pub(crate) fn price(&self, usage: &[Usage]) -> Vec<PricedUsage> {
        let priced = usage
            .iter()
            .map(|usage| PricedUsage { usage: usage.clone(), rule: self.rule_for(usage).cloned() });
        priced.filter(|priced| priced.base() != Amount::ZERO).collect()
    }

    /// The most specific, and of those the one that began last.
    fn rule_for(&self, usage: &Usage) -> Option<&Rule> {
        let rules = self.0.iter().filter_map(|price| Some((price, price.rule()?)));
        rules
            .filter(|(_, rule)| rule.covers(&usage.product_code, &usage.product))
            .max_by_key(|(price, rule)| {
                (rule.product.is_some(), price.customer.is_some(), price.months.first)
            })
            .map(|(_, rule)| rule)
    }

    /// A flat fee for everyone is not charged to those who used nothing.
    pub(crate) fn items(&self, has_usage: bool) -> impl Iterator<Item = &Item> {
        self.0.iter().filter_map(move |price| {
            let is_due = |item: &&Item| {
                has_usage || price.customer.is_some() || matches!(item.charge, Charge::Percent(_))
            };
            price.item().filter(is_due)
        })
    }

    /// Before tax, each in its own currency.
    pub(crate) fn earnings(&self, usage: &[Usage], products: &Products) -> Result<Vec<Earning>> {
        let label = |usage: &Usage| Some(products.label(&usage.product_code, &usage.product));
        let priced = self.price(usage);
        // A product that vouchers paid for is still on the bill, and may have a cost.
        let nothing = |usage: &Usage| Earning {
            product: label(usage),
            currency: usage.currency,
            amount: Decimal::ZERO,
        };
        let mut earnings = Vec::from_iter(usage.iter().map(nothing));
        for one in &priced {
            earnings.push(Earning { amount: one.amount()?, ..nothing(&one.usage) });
        }
        for item in self.items(!priced.is_empty()) {
            let mut earn =
                |currency, amount| earnings.push(Earning { product: None, currency, amount });
            match item.charge {
                Charge::Flat(cash) => earn(cash.currency, cash.exact()),
                Charge::Percent(percent) => {
                    for one in &priced {
                        earn(one.usage.currency, percent.of(one.amount()?)?);
                    }
                }
            }
        }
        Ok(earnings)
    }
}
