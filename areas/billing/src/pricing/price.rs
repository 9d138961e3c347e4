//! A rule, an item or a minimum. Its JSON is stored and frozen into invoices, so fields may be added
//! but never renamed.

use customers::CustomerRow;
use model::{Cash, CompanyId, Month, Percent};
use platform::{Marked, db::stored_as_json, fingerprint};
use serde::{Deserialize, Serialize};

use super::{Catalogue, PriceList, Tiers};
use crate::companies::Account;

const ID_CHARS: usize = 20;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Price {
    pub id: String,
    #[serde(default)]
    pub holder: Holder,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    pub months: Months,
    #[serde(flatten)]
    pub pricing: Pricing,
}
stored_as_json!(Price);

/// Whose price it is. A later kind here wins over an earlier one.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Holder {
    #[default]
    Everyone,
    List(PriceList),
    Company(CompanyId),
}

/// Keeps a price to some of a company's accounts.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Limit {
    Connection { id: i64, name: String },
    Account(Account),
}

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
    /// What a month's usage is made up to.
    Minimum(Cash),
}

/// A markup, or with a negative percentage a discount.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rule {
    pub product: Option<String>,
    /// What it is for, whatever the product comes to be called. Stored without one, it is for every
    /// product that has had the name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub product_codes: Vec<String>,
    pub basis: Basis,
    /// Up to the first tier, if it has any.
    pub percent: Percent,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tiers: Option<Tiers>,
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
    /// The least and the most that a fee in percent comes to in a month.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub floor: Option<Cash>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cap: Option<Cash>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Charge {
    Flat(Cash),
    /// Of the month's usage, as the rules and their tiers price it.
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

impl Holder {
    /// Whether it is the same one, whatever a list has been renamed to.
    pub fn is(&self, other: &Self) -> bool {
        self.ids() == other.ids()
    }

    /// Of its company and of its list.
    pub(crate) fn ids(&self) -> (Option<CompanyId>, Option<i64>) {
        match self {
            Self::Everyone => (None, None),
            Self::List(list) => (None, Some(list.id)),
            Self::Company(id) => (Some(*id), None),
        }
    }
}

impl Limit {
    pub fn connection_id(&self) -> i64 {
        match self {
            Self::Connection { id, .. } => *id,
            Self::Account(account) => account.row.connection_id,
        }
    }

    /// How a form names it. No connection's name has a slash.
    pub fn key(&self) -> String {
        match self {
            Self::Connection { name, .. } => name.clone(),
            Self::Account(account) => format!("{}/{}", account.connection, account.id),
        }
    }
}

impl Item {
    pub fn is_discount(&self) -> bool {
        match self.charge {
            Charge::Flat(cash) => cash.is_negative(),
            Charge::Percent(percent) => percent.is_negative(),
        }
    }

    pub fn is_bounded(&self) -> bool {
        self.floor.or(self.cap).is_some()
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
        (self.limit.as_ref().map(Limit::key), self.months, &self.pricing)
    }
}

impl Price {
    /// The same for the same key, so that a form which is sent twice adds one.
    pub(crate) fn id_for(key: &str) -> String {
        fingerprint(key)[..ID_CHARS].to_owned()
    }

    /// With the codes that a product's name stands for.
    pub(crate) fn coded(mut self, catalogue: &Catalogue) -> Self {
        if let Pricing::Rule(Rule { product: Some(name), product_codes, .. }) = &mut self.pricing
            && product_codes.is_empty()
        {
            *product_codes = catalogue.codes_named(name);
        }
        self
    }

    pub fn kind(&self) -> PriceKind {
        PriceKind::from(&self.pricing)
    }

    pub fn rule(&self) -> Option<&Rule> {
        if let Pricing::Rule(rule) = &self.pricing { Some(rule) } else { None }
    }

    pub fn item(&self) -> Option<&Item> {
        if let Pricing::Item(item) = &self.pricing { Some(item) } else { None }
    }

    pub(crate) fn reaches(&self, account: CustomerRow) -> bool {
        match &self.limit {
            None => true,
            Some(Limit::Connection { id, .. }) => *id == account.connection_id,
            Some(Limit::Account(only)) => only.row == account,
        }
    }

    /// Of two rules for one line, or of two minimums, the greater wins.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        let (company, list) = self.holder.ids();
        (
            (company.is_some(), list.is_some()),
            matches!(self.limit, Some(Limit::Account(_))),
            self.rule().is_some_and(|rule| rule.product.is_some()),
            self.limit.is_some(),
            self.months.first,
        )
    }

    /// Whether both are rules, and this one wins on every product of `other` while both are in force.
    pub(crate) fn overrides(&self, other: &Self) -> bool {
        let covers =
            |(one, other): (&Rule, _)| one.product.is_none() || one.is_for_the_same_as(other);
        self.rule().zip(other.rule()).is_some_and(covers) && self.rank() > other.rank()
    }

    /// Whether both are rules, or both minimums, of which neither would win.
    pub(crate) fn ties_with(&self, other: &Self) -> bool {
        let place = |price: &Self| (price.limit.as_ref().map(Limit::key), price.months.first);
        let are_rivals = match (&self.pricing, &other.pricing) {
            (Pricing::Rule(one), Pricing::Rule(other)) => one.is_for_the_same_as(other),
            (Pricing::Minimum(_), Pricing::Minimum(_)) => true,
            _ => false,
        };
        are_rivals
            && self.id != other.id
            && self.holder.is(&other.holder)
            && place(self) == place(other)
    }
}
