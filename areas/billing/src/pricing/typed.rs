//! A rule, an item or a minimum as a form holds it.

use access::prelude::*;
use model::{Cash, Currency, Percent};
use platform::form::Form;
use serde::Deserialize;

use super::{
    Catalogue, Charge, Holder, Item, Limit, Months, Price, PriceKind, Pricing, Rule, Step,
    TierKind, Tiers,
};
use crate::BillingProblem;

const MAX_TEXT_CHARS: usize = 200;
const MAX_RAISE_PERCENT: u16 = 1000;

type Checked<T> = std::result::Result<T, Problem>;

#[derive(Debug, Clone, Default, Deserialize, Form)]
#[serde(default)]
pub struct TypedPrice {
    /// Blank for all accounts, or else a [`Limit::key`].
    pub only_on: String,
    pub direction: String,
    /// A percentage, unless `unit` names a currency. For a minimum, its amount.
    pub size: String,
    pub first: String,
    pub last: String,
    /// Of a rule's tiers, a fee's bounds, or a minimum.
    pub currency: String,
    // A rule's.
    /// A code, or else a name.
    pub product: String,
    pub basis: String,
    pub tier_kind: String,
    pub above_1: String,
    pub above_2: String,
    pub above_3: String,
    pub above_4: String,
    pub above_5: String,
    /// Signed, so that a discount has a minus.
    pub percent_1: String,
    pub percent_2: String,
    pub percent_3: String,
    pub percent_4: String,
    pub percent_5: String,
    // An item's.
    pub description: String,
    pub unit: String,
    pub recurrence: String,
    pub floor: String,
    pub cap: String,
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
    /// The names of each tier's two fields: where it starts, and its percentage.
    pub const STEP_FIELDS: [[&str; 2]; Tiers::MAX_STEPS] = [
        [Self::ABOVE_1, Self::PERCENT_1],
        [Self::ABOVE_2, Self::PERCENT_2],
        [Self::ABOVE_3, Self::PERCENT_3],
        [Self::ABOVE_4, Self::PERCENT_4],
        [Self::ABOVE_5, Self::PERCENT_5],
    ];

    /// In the order of [`Self::STEP_FIELDS`].
    pub fn steps(&mut self) -> [[&mut String; 2]; Tiers::MAX_STEPS] {
        [
            [&mut self.above_1, &mut self.percent_1],
            [&mut self.above_2, &mut self.percent_2],
            [&mut self.above_3, &mut self.percent_3],
            [&mut self.above_4, &mut self.percent_4],
            [&mut self.above_5, &mut self.percent_5],
        ]
    }

    pub(crate) fn check(
        &self,
        kind: PriceKind,
        (id, holder): (String, Holder),
        limits: &[Limit],
        catalogue: &Catalogue,
    ) -> Result<Price> {
        let mut checks = Checks::default();
        let limit = input::unless_blank(&self.only_on, |key| {
            let mut offered = limits.iter().filter(|_| kind != PriceKind::Minimum);
            offered.find(|one| one.key() == key).cloned().ok_or(Problem::NotAChoice)
        });
        let limit = checks.field(Self::ONLY_ON, limit);
        let mut recurrence = Some(Recurrence::Monthly);
        let pricing = match kind {
            PriceKind::Rule => self.rule(catalogue, &mut checks).map(Pricing::Rule),
            PriceKind::Item => {
                let item = self.item(&mut checks);
                recurrence = checks.field(Self::RECURRENCE, input::choice(&self.recurrence));
                item.map(Pricing::Item)
            }
            PriceKind::Minimum => self.currency(&mut checks).and_then(|currency| {
                // One of nothing lifts a wider minimum.
                let least = match input::positive_cash(&self.size, currency) {
                    Err(Problem::AmountZero) => Ok(Cash::zero(currency)),
                    least => least,
                };
                checks.field(Self::SIZE, least).map(Pricing::Minimum)
            }),
        };
        let months = self.months(recurrence == Some(Recurrence::Once), &mut checks);
        match (limit, recurrence, months, pricing) {
            (Some(limit), Some(_), Some(months), Some(pricing)) => {
                Ok(Price { id, holder, limit, months, pricing })
            }
            _ => Err(checks.into_error()),
        }
    }

    fn rule(&self, catalogue: &Catalogue, checks: &mut Checks) -> Option<Rule> {
        let direction = checks.field(Self::DIRECTION, input::choice(&self.direction));
        // Not trimmed, since it must equal the vendor's name for it.
        let product = input::unless_blank(&self.product, |product| {
            input::line(product, MAX_TEXT_CHARS).map(|_| product.to_owned())
        });
        let product = checks.field(Self::PRODUCT, product);
        let basis = checks.field(Self::BASIS, input::choice(&self.basis));
        let percent = checks.field(Self::SIZE, read_percent(&self.size, direction?));
        let tiers = self.tiers(checks);
        let (product, product_codes) = match product? {
            Some(code) if let Some(name) = catalogue.name_of(&code) => {
                (Some(name.to_owned()), vec![code])
            }
            name => (name, Vec::new()),
        };
        Some(Rule { product, product_codes, basis: basis?, percent: percent?, tiers: tiers? })
    }

    fn tiers(&self, checks: &mut Checks) -> Option<Option<Tiers>> {
        let mut typed = self.clone();
        let filled = Self::STEP_FIELDS.into_iter().zip(typed.steps());
        let filled =
            Vec::from_iter(filled.filter(|(_, both)| both.iter().any(|it| !it.trim().is_empty())));
        if filled.is_empty() {
            return Some(None);
        }
        let kind: Option<TierKind> = checks.field(Self::TIER_KIND, input::choice(&self.tier_kind));
        let (currency, mut lowest, mut steps) = (self.currency(checks)?, 0, Vec::new());
        for ([above_field, percent_field], [above, percent]) in filled {
            let above = input::positive_cash(above, currency).and_then(|above| {
                let is_higher =
                    std::mem::replace(&mut lowest, above.minor_units) < above.minor_units;
                is_higher.then_some(above).ok_or(BillingProblem::TiersOutOfOrder.into())
            });
            let above = checks.field(above_field, above);
            let percent = checks.field(percent_field, read_signed_percent(percent));
            steps.push(above.zip(percent).map(|(above, percent)| Step { above, percent }));
        }
        Some(Some(Tiers { kind: kind?, steps: steps.into_iter().collect::<Option<_>>()? }))
    }

    fn item(&self, checks: &mut Checks) -> Option<Item> {
        let direction = checks.field(Self::DIRECTION, input::choice(&self.direction));
        let description = input::required_line(&self.description, MAX_TEXT_CHARS);
        let description = checks.field(Self::DESCRIPTION, description);
        let unit = checks.field(Self::UNIT, input::unless_blank(&self.unit, input::currency));
        let is_down = direction? == Direction::Down;
        let charge = match unit? {
            Some(currency) => input::positive_cash(&self.size, currency)
                .map(|cash| Charge::Flat(if is_down { cash.negated() } else { cash })),
            None => read_percent(&self.size, direction?).and_then(|percent| {
                (!percent.is_zero())
                    .then_some(Charge::Percent(percent))
                    .ok_or(Problem::NotAboveZero)
            }),
        };
        let charge = checks.field(Self::SIZE, charge);
        let (floor, cap) = self.bounds(unit?.is_none() && !is_down, checks)?;
        Some(Item { description: description?, charge: charge?, floor, cap })
    }

    fn bounds(
        &self,
        is_fee_in_percent: bool,
        checks: &mut Checks,
    ) -> Option<(Option<Cash>, Option<Cash>)> {
        if self.floor.trim().is_empty() && self.cap.trim().is_empty() {
            return Some((None, None));
        }
        let currency = self.currency(checks)?;
        let bound = |typed| {
            input::unless_blank(typed, |typed| match is_fee_in_percent {
                true => input::positive_cash(typed, currency),
                false => Err(BillingProblem::BoundsNeedFee.into()),
            })
        };
        let floor = checks.field(Self::FLOOR, bound(&self.floor));
        let cap = bound(&self.cap).and_then(|cap| match floor.flatten().zip(cap) {
            Some((floor, cap)) if cap.minor_units < floor.minor_units => {
                Err(BillingProblem::CapBelowFloor.into())
            }
            _ => Ok(cap),
        });
        checks.field(Self::CAP, cap).and_then(|cap| Some((floor?, cap)))
    }

    fn currency(&self, checks: &mut Checks) -> Option<Currency> {
        checks.field(Self::CURRENCY, input::currency(&self.currency))
    }

    fn months(&self, is_once: bool, checks: &mut Checks) -> Option<Months> {
        let first: Month = checks.field(Self::FIRST, self.first.parse())?;
        let last = match input::unless_blank(&self.last, str::parse) {
            _ if is_once => Ok(Some(first)),
            Ok(Some(last)) if last < first => Err(BillingProblem::LastBeforeFirst.into()),
            last => last,
        };
        Some(Months { first, last: checks.field(Self::LAST, last)? })
    }

    fn with_charge(mut self, charge: Charge) -> Self {
        let (size, is_down) = match charge {
            Charge::Percent(percent) => (percent.abs().to_string(), percent.is_negative()),
            Charge::Flat(cash) => {
                self.unit = cash.currency.to_string();
                (cash.exact().abs().to_string(), cash.is_negative())
            }
        };
        let direction = if is_down { Direction::Down } else { Direction::Up };
        Self { size, direction: direction.to_string(), ..self }
    }
}

fn read_percent(typed: &str, direction: Direction) -> Checked<Percent> {
    match direction {
        Direction::Down => Percent::read_typed(typed, 100).map(Percent::negated),
        Direction::Up => Percent::read_typed(typed, MAX_RAISE_PERCENT),
    }
}

pub(crate) fn read_signed_percent(typed: &str) -> Checked<Percent> {
    let percent: Percent = typed.parse()?;
    let direction = if percent.is_negative() { Direction::Down } else { Direction::Up };
    read_percent(&percent.abs().to_string(), direction)
}

impl From<&Price> for TypedPrice {
    fn from(Price { limit, months, pricing, .. }: &Price) -> Self {
        let mut typed = Self {
            only_on: limit.as_ref().map(Limit::key).unwrap_or_default(),
            first: months.first.to_string(),
            last: months.last.map(|last| last.to_string()).unwrap_or_default(),
            ..Self::default()
        };
        let plain =
            |cash: Option<Cash>| cash.map(|cash| cash.exact().to_string()).unwrap_or_default();
        match pricing {
            Pricing::Rule(Rule { product, product_codes, basis, percent, tiers }) => {
                typed.product = match product_codes.as_slice() {
                    [code] => code.clone(),
                    _ => product.clone().unwrap_or_default(),
                };
                typed.basis = basis.to_string();
                if let Some(Tiers { kind, steps }) = tiers {
                    typed.tier_kind = kind.to_string();
                    typed.currency = steps[0].above.currency.to_string();
                    for ([above, percent], step) in typed.steps().into_iter().zip(steps) {
                        (*above, *percent) = (plain(Some(step.above)), step.percent.to_string());
                    }
                }
                typed.with_charge(Charge::Percent(*percent))
            }
            Pricing::Item(Item { description, charge, floor, cap }) => {
                let is_once = months.last == Some(months.first);
                let recurrence = if is_once { Recurrence::Once } else { Recurrence::Monthly };
                typed.description = description.clone();
                typed.recurrence = recurrence.to_string();
                typed.currency =
                    floor.or(*cap).map(|it| it.currency.to_string()).unwrap_or_default();
                Self { floor: plain(*floor), cap: plain(*cap), ..typed }.with_charge(*charge)
            }
            Pricing::Minimum(least) => {
                Self { size: plain(Some(*least)), currency: least.currency.to_string(), ..typed }
            }
        }
    }
}
