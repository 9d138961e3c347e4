//! From usage and prices to an invoice's figures. No I/O.

use std::collections::BTreeSet;

use customers::CustomerRow;
use model::{AmountError, Currency, Exchange, Month};
use rust_decimal::Decimal;

use super::{BilledExtra, Figures, LineKind, Obstacle, Reduction, sum};
use crate::{
    business::TaxCode,
    pricing::{Converter, Extra, PricedUsage, Purpose, Terms},
};

type Result<T> = std::result::Result<T, AmountError>;

pub(super) struct Ingredients<'a> {
    /// `None` if the company was no customer in the month.
    pub(super) own: Option<Part>,
    pub(super) late: Vec<Part>,
    pub(super) reductions: Vec<Reduction>,
    /// `None` for that of the bills.
    pub(super) currency: Option<Currency>,
    pub(super) tax_code: TaxCode,
    pub(super) rates: &'a [Exchange],
}

/// One month of some accounts that are priced together.
pub(super) struct Part {
    pub(super) month: Month,
    /// The first of the accounts.
    pub(super) anchor: CustomerRow,
    pub(super) terms: Terms,
    /// What is to be charged now.
    pub(super) usage: Vec<PricedUsage>,
    /// That, and what has been charged before. Terms that are in proportion do not read these two.
    pub(super) whole: Vec<PricedUsage>,
    pub(super) billed: Vec<BilledExtra>,
    /// Those of its own invoice, if it has had one, so that a refund gives back what was charged.
    pub(super) rates: Vec<Exchange>,
    pub(super) currency: Option<Currency>,
}

pub(super) enum Composed {
    NothingToCharge,
    Blocked(Vec<Obstacle>),
    /// With those of the month's rates that were used.
    Figures(Figures, Vec<Exchange>, Vec<BilledExtra>),
}

struct Composer<'a> {
    rates: &'a [Exchange],
    money: Converter,
    lines: Vec<(LineKind, Decimal)>,
    extras: Vec<BilledExtra>,
}

impl Ingredients<'_> {
    pub(super) fn compose(self) -> Result<Composed> {
        let usage = self.own.iter().chain(&self.late).flat_map(|part| &part.usage);
        let mut natural = BTreeSet::from_iter(usage.map(|one| one.usage.currency));
        if natural.is_empty() {
            natural.extend(self.own.iter().flat_map(|own| own.terms.fixed_currencies()));
        }
        let to = match (self.currency, Vec::from_iter(natural).as_slice()) {
            (_, []) => return Ok(Composed::NothingToCharge),
            (Some(currency), _) | (None, &[currency]) if currency.is_known() => currency,
            (Some(currency), _) | (None, &[currency]) => {
                return Ok(Composed::Blocked(vec![Obstacle::UnknownCurrency { currency }]));
            }
            (None, _) => return Ok(Composed::Blocked(vec![Obstacle::SeveralCurrencies])),
        };

        let money = Converter::new(to, self.rates.to_vec());
        let mut composer =
            Composer { rates: self.rates, money, lines: Vec::new(), extras: Vec::new() };
        self.own.map(|own| composer.add_own(own)).transpose()?;
        let is_only_late = composer.lines.is_empty();
        self.late.into_iter().try_for_each(|late| composer.add_late(late))?;
        self.reductions.into_iter().try_for_each(|reduction| composer.take_off(reduction))?;

        let Composer { money, lines, extras, .. } = composer;
        if !money.missing.is_empty() {
            let missing = money.missing.into_iter().map(|(from, to)| Obstacle::NoRate { from, to });
            return Ok(Composed::Blocked(missing.collect()));
        }
        let figures = Figures::of(lines, to, self.tax_code)?;
        // A fraction of a cent can wait for an invoice that has more on it.
        if is_only_late && figures.subtotal.is_zero() {
            return Ok(Composed::NothingToCharge);
        }
        Ok(Composed::Figures(figures, money.used, extras))
    }
}

impl Composer<'_> {
    fn add_own(&mut self, part: Part) -> Result<()> {
        for priced in &part.usage {
            let amount = self.money.convert(priced.amount()?, priced.usage.currency)?;
            self.lines.push((LineKind::Usage(priced.clone()), amount));
        }
        let mut items = Vec::new();
        for Extra { purpose, amount } in self.settle(&part)? {
            match purpose {
                Purpose::Tiers => self.lines.push((LineKind::Tiers, amount)),
                Purpose::Minimum(least) => self.lines.push((LineKind::Minimum { least }, amount)),
                Purpose::Fee { item, .. } => items.push((item, amount)),
            }
        }
        for (item, cash) in part.terms.flat_items(&part.usage) {
            items.push((item.clone(), self.money.cash(cash)?));
        }
        let place = |wanted: &_| part.terms.0.iter().position(|price| price.item() == Some(wanted));
        items.sort_by_cached_key(|(item, _)| place(item));
        self.lines.extend(items.into_iter().map(|(item, amount)| (LineKind::Item(item), amount)));
        Ok(())
    }

    fn add_late(&mut self, part: Part) -> Result<()> {
        for priced in &part.usage {
            let rate = Exchange::find(&part.rates, priced.usage.currency, self.money.to);
            let amount = match rate {
                Some(rate) => rate.convert(priced.amount()?)?,
                None => self.money.convert(priced.amount()?, priced.usage.currency)?,
            };
            self.lines.push((LineKind::LateChange { priced: priced.clone(), rate }, amount));
        }
        let month = part.month;
        for Extra { purpose, amount } in self.settle(&part)? {
            let kind = match purpose {
                Purpose::Tiers => LineKind::LateTiers { month },
                Purpose::Minimum(least) => LineKind::LateMinimum { month, least },
                Purpose::Fee { item, .. } => LineKind::LateItem { month, item },
            };
            self.lines.push((kind, amount));
        }
        Ok(())
    }

    /// What is still to be charged for the part's tiers, minimum and percentages, in the invoice's currency.
    fn settle(&mut self, part: &Part) -> Result<Vec<Extra>> {
        let is_proportional = part.terms.is_proportional();
        let currency = part.currency.filter(|_| !is_proportional).unwrap_or(self.money.to);
        let mut money = Converter::new(currency, [&part.rates, self.rates].concat());
        let (usage, billed) =
            if is_proportional { (&part.usage, &[][..]) } else { (&part.whole, &part.billed[..]) };
        let mut left = Vec::new();
        for Extra { purpose, mut amount } in part.terms.extras(usage, &mut money)? {
            let key = purpose.key();
            for earlier in billed.iter().filter(|one| one.purpose == key) {
                amount -= money.convert(earlier.amount, earlier.currency)?;
            }
            if !amount.is_zero() {
                let (account, month) = (part.anchor, part.month);
                self.extras.push(BilledExtra { account, month, purpose: key, currency, amount });
                // If the company's currency has changed since, its own month's rate leads back.
                let amount = match Exchange::find(&part.rates, self.money.to, currency) {
                    Some(rate) => rate.convert_back(amount)?,
                    None => self.money.convert(amount, currency)?,
                };
                left.push(Extra { purpose, amount });
            }
        }
        money.used.retain(|rate| !part.rates.contains(rate) && !self.money.used.contains(rate));
        self.money.used.extend(money.used);
        self.money.missing.extend(money.missing);
        Ok(left)
    }

    /// As when it was first given, it cannot take off more than is charged.
    fn take_off(&mut self, Reduction { number, amount }: Reduction) -> Result<()> {
        let charged = sum(self.lines.iter().map(|(_, amount)| *amount))?;
        let amount = self.money.cash(amount)?.max(-charged);
        if amount < Decimal::ZERO {
            self.lines.push((LineKind::CreditCarried { number }, amount));
        }
        Ok(())
    }
}

#[cfg(test)]
#[path = "compose_tests.rs"]
mod tests;
