//! A rule or an item. Its JSON is stored and frozen into statements, so fields may be added but
//! never renamed.

use model::{Cash, Month, Percent, Uin};
use serde::{Deserialize, Serialize};

use crate::db::stored_as_json;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Price {
    pub id: String,
    /// `None` for every customer.
    pub customer: Option<Uin>,
    pub months: Months,
    #[serde(flatten)]
    pub pricing: Pricing,
}
stored_as_json!(Price);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, strum::EnumDiscriminants)]
#[serde(rename_all = "snake_case")]
#[strum_discriminants(
    name(PriceKind),
    derive(strum::Display, strum::EnumString, strum::EnumIter, Serialize, Deserialize),
    strum(serialize_all = "snake_case"),
    serde(rename_all = "snake_case")
)]
pub enum Pricing {
    Rule(Rule),
    Item(Item),
}

/// A markup, or with a negative percentage a discount.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rule {
    /// Only a customer's rule can name one.
    pub product: Option<String>,
    pub basis: Basis,
    pub percent: Percent,
}

/// Either is taken after vouchers, so nobody pays again for what a voucher covered.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Basis {
    CustomerPrice,
    ListPrice,
}

/// A line of its own: a fee, or if it is negative a credit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Item {
    pub description: String,
    pub charge: Charge,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Charge {
    Flat(Cash),
    /// Of the statement's usage, as the rules price it.
    Percent(Percent),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Months {
    pub first: Month,
    pub last: Option<Month>,
}

impl Months {
    pub fn include(self, month: Month) -> bool {
        self.first <= month && self.last.is_none_or(|last| month <= last)
    }
}

impl Price {
    pub fn kind(&self) -> PriceKind {
        PriceKind::from(&self.pricing)
    }

    pub fn rule(&self) -> Option<&Rule> {
        match &self.pricing {
            Pricing::Rule(rule) => Some(rule),
            Pricing::Item(_) => None,
        }
    }

    pub fn item(&self) -> Option<&Item> {
        match &self.pricing {
            Pricing::Item(item) => Some(item),
            Pricing::Rule(_) => None,
        }
    }

    /// Whether both are rules of which neither would win.
    pub(super) fn ties_with(&self, other: &Self) -> bool {
        let rank = |price: &Self| {
            Some((price.customer, price.rule()?.product.clone(), price.months.first))
        };
        self.id != other.id && rank(self).is_some() && rank(self) == rank(other)
    }
}
