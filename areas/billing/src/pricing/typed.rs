//! A rule or an item as a form holds it.

use access::prelude::*;
use model::{Cash, Percent};
use platform::form::Form;
use serde::Deserialize;
use usage::bills::Products;

use super::{Charge, Item, Months, Price, PriceKind, Pricing, Rule};
use crate::BillingProblem;

const MAX_TEXT_CHARS: usize = 200;
const MAX_RAISE_PERCENT: u16 = 1000;

#[derive(Debug, Clone, Default, Deserialize, Form)]
#[serde(default)]
pub struct TypedPrice {
    /// Blank for every customer.
    pub customer: String,
    pub direction: String,
    /// A percentage, unless `unit` names a currency.
    pub size: String,
    pub first: String,
    pub last: String,
    // A rule's.
    /// A code, or else a name.
    pub product: String,
    pub basis: String,
    // An item's.
    pub description: String,
    pub unit: String,
    pub recurrence: String,
}

/// A markup or a fee, or else a discount or a credit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Direction {
    Up,
    Down,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Recurrence {
    Once,
    Monthly,
}

impl TypedPrice {
    pub(super) fn check(&self, kind: PriceKind, id: String, products: &Products) -> Result<Price> {
        let mut checks = Checks::default();
        let customer =
            checks.field(TypedPrice::CUSTOMER, input::unless_blank(&self.customer, str::parse));
        let direction = checks.field(TypedPrice::DIRECTION, input::choice(&self.direction));
        let is_down = direction == Some(Direction::Down);
        let (pricing, recurrence) = match kind {
            PriceKind::Rule => {
                let rule = self.rule(customer, is_down, products, &mut checks);
                (rule.map(Pricing::Rule), Some(Recurrence::Monthly))
            }
            PriceKind::Item => (
                self.item(is_down, &mut checks).map(Pricing::Item),
                checks.field(TypedPrice::RECURRENCE, input::choice(&self.recurrence)),
            ),
        };
        let months = self.months(recurrence == Some(Recurrence::Once), &mut checks);
        match (customer, direction.and(recurrence), months, pricing) {
            (Some(customer), Some(_), Some(months), Some(pricing)) => {
                Ok(Price { id, customer, months, pricing })
            }
            _ => Err(checks.into_error()),
        }
    }

    fn rule(
        &self,
        whose: Option<Option<Uin>>,
        is_down: bool,
        products: &Products,
        checks: &mut Checks,
    ) -> Option<Rule> {
        // Not trimmed, since it must equal the vendor's name for it.
        let product = input::unless_blank(&self.product, |product| match whose {
            Some(None) => Err(BillingProblem::ProductNeedsCustomer.into()),
            _ => input::line(product, MAX_TEXT_CHARS).map(|_| product.to_owned()),
        });
        let product = checks.field(TypedPrice::PRODUCT, product);
        let basis = checks.field(TypedPrice::BASIS, input::choice(&self.basis));
        let percent = checks.field(TypedPrice::SIZE, self.percent(is_down));
        let (product, product_codes) = match product? {
            Some(code) if let Some(name) = products.name_of(&code) => {
                (Some(name.to_owned()), vec![code])
            }
            name => (name, Vec::new()),
        };
        Some(Rule { product, product_codes, basis: basis?, percent: percent? })
    }

    fn item(&self, is_down: bool, checks: &mut Checks) -> Option<Item> {
        let description = checks.field(
            TypedPrice::DESCRIPTION,
            input::required_line(&self.description, MAX_TEXT_CHARS),
        );
        let charge =
            match checks.field(TypedPrice::UNIT, input::unless_blank(&self.unit, input::choice))? {
                Some(currency) => input::positive_cash(&self.size, currency)
                    .map(|cash: Cash| Charge::Flat(if is_down { cash.negated() } else { cash })),
                None => self.percent(is_down).and_then(|percent| {
                    (!percent.is_zero())
                        .then_some(Charge::Percent(percent))
                        .ok_or(Problem::NotAboveZero)
                }),
            };
        let charge = checks.field(TypedPrice::SIZE, charge);
        Some(Item { description: description?, charge: charge? })
    }

    fn percent(&self, is_down: bool) -> std::result::Result<Percent, Problem> {
        if is_down {
            Percent::read_typed(&self.size, 100).map(Percent::negated)
        } else {
            Percent::read_typed(&self.size, MAX_RAISE_PERCENT)
        }
    }

    fn months(&self, is_once: bool, checks: &mut Checks) -> Option<Months> {
        let first: Month = checks.field(TypedPrice::FIRST, self.first.parse())?;
        let last = match input::unless_blank(&self.last, str::parse) {
            _ if is_once => Ok(Some(first)),
            Ok(Some(last)) if last < first => Err(BillingProblem::LastBeforeFirst.into()),
            last => last,
        };
        Some(Months { first, last: checks.field(TypedPrice::LAST, last)? })
    }
}

impl From<&Price> for TypedPrice {
    fn from(Price { customer, months, pricing, .. }: &Price) -> Self {
        let mut typed = Self {
            customer: customer.map(|uin| uin.to_string()).unwrap_or_default(),
            first: months.first.to_string(),
            last: months.last.map(|last| last.to_string()).unwrap_or_default(),
            ..Self::default()
        };
        let charge = match pricing {
            Pricing::Rule(Rule { product, product_codes, basis, percent }) => {
                typed.product = match product_codes.as_slice() {
                    [code] => code.clone(),
                    _ => product.clone().unwrap_or_default(),
                };
                typed.basis = basis.to_string();
                Charge::Percent(*percent)
            }
            Pricing::Item(Item { description, charge }) => {
                let is_once = months.last == Some(months.first);
                let recurrence = if is_once { Recurrence::Once } else { Recurrence::Monthly };
                (typed.description, typed.recurrence) =
                    (description.clone(), recurrence.to_string());
                *charge
            }
        };
        let (size, is_down) = match charge {
            Charge::Percent(percent) => (percent.abs().to_string(), percent.is_negative()),
            Charge::Flat(cash) => {
                typed.unit = cash.currency.to_string();
                (cash.exact().abs().to_string(), cash.is_negative())
            }
        };
        let direction = if is_down { Direction::Down } else { Direction::Up };
        Self { size, direction: direction.to_string(), ..typed }
    }
}
