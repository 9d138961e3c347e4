//! A rule or an item. Its JSON is stored and frozen into statements, so fields may be added but
//! never renamed.

use model::{Cash, Month, Percent, Uin};
use platform::{Marked, db::stored_as_json};
use serde::{Deserialize, Serialize};
use usage::bills::Products;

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
    /// What it is for, whatever the product comes to be called. Stored without one, it is for every
    /// product that has had the name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub product_codes: Vec<String>,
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

impl Rule {
    pub(super) fn covers(&self, product_code: &str, product: &str) -> bool {
        match &self.product {
            None => true,
            Some(name) if product_code.is_empty() || self.product_codes.is_empty() => {
                name == product
            }
            Some(_) => self.product_codes.iter().any(|code| code == product_code),
        }
    }

    fn is_for_the_same_as(&self, other: &Self) -> bool {
        if self.product_codes.is_empty() || other.product_codes.is_empty() {
            return self.product == other.product;
        }
        self.product_codes.iter().any(|code| other.product_codes.contains(code))
    }
}

impl Marked for Price {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl Price {
    /// With the codes that a product's name stands for.
    pub(super) fn coded(mut self, products: &Products) -> Self {
        if let Pricing::Rule(Rule { product: Some(name), product_codes, .. }) = &mut self.pricing
            && product_codes.is_empty()
        {
            *product_codes = products.codes_named(name).to_vec();
        }
        self
    }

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
        let rules = self.rule().zip(other.rule());
        self.id != other.id
            && (self.customer, self.months.first) == (other.customer, other.months.first)
            && rules.is_some_and(|(one, other)| one.is_for_the_same_as(other))
    }
}
