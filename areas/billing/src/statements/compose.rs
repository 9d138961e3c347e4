//! From usage and prices to a statement's figures. No I/O.

use std::collections::BTreeSet;

use model::{AmountError, Currency, Exchange};
use rust_decimal::Decimal;

use super::{Figures, LineKind, Obstacle, Reduction, content::sum, late::LateMonth};
use crate::pricing::{BillingDetails, Charge, Item, PricedUsage};

type Result<T> = std::result::Result<T, AmountError>;

pub(super) struct Ingredients<'a> {
    pub(super) usage: Vec<PricedUsage>,
    pub(super) late_months: Vec<LateMonth>,
    pub(super) items: Vec<Item>,
    pub(super) reductions: Vec<Reduction>,
    pub(super) details: &'a BillingDetails,
    pub(super) rates: &'a [Exchange],
}

pub(super) enum Composed {
    NothingToCharge,
    Blocked(Vec<Obstacle>),
    /// With those of the month's rates that were used.
    Figures(Figures, Vec<Exchange>),
}

impl Ingredients<'_> {
    pub(super) fn compose(self) -> Result<Composed> {
        let own = BTreeSet::from_iter(self.usage.iter().map(|one| one.usage.currency));
        let late = || {
            self.late_months
                .iter()
                .flat_map(|late| late.usage.iter().map(move |one| (late, one.usage.currency)))
        };
        let billed = &own | &late().map(|(_, currency)| currency).collect();
        let flat = BTreeSet::from_iter(self.items.iter().filter_map(|item| match item.charge {
            Charge::Flat(cash) => Some(cash.currency),
            Charge::Percent(_) => None,
        }));
        let natural = Vec::from_iter(if billed.is_empty() { &flat } else { &billed });
        let to = match (self.details.currency, natural.as_slice()) {
            (_, []) => return Ok(Composed::NothingToCharge),
            (Some(currency), _) | (None, &[&currency]) if currency.is_known() => currency,
            (Some(currency), _) | (None, &[&currency]) => {
                return Ok(Composed::Blocked(vec![Obstacle::UnknownCurrency { currency }]));
            }
            (None, _) => return Ok(Composed::Blocked(vec![Obstacle::SeveralCurrencies])),
        };

        let without_own_rate =
            late().filter(|(late, from)| Exchange::find(&late.rates, *from, to).is_none());
        let reduced = self.reductions.iter().map(|one| one.amount.currency);
        let to_convert =
            &(&own | &flat) | &without_own_rate.map(|(_, from)| from).chain(reduced).collect();
        let (mut used, mut missing) = (Vec::new(), Vec::new());
        for from in to_convert.into_iter().filter(|&from| from != to) {
            match Exchange::find(self.rates, from, to) {
                Some(rate) => used.push(rate),
                None => missing.push(Obstacle::NoRate { from, to }),
            }
        }
        if !missing.is_empty() {
            return Ok(Composed::Blocked(missing));
        }
        let figures = self.figures(to)?;
        // A fraction of a cent can wait for a statement that has more on it.
        if own.is_empty() && flat.is_empty() && figures.subtotal.is_zero() {
            return Ok(Composed::NothingToCharge);
        }
        Ok(Composed::Figures(figures, used))
    }

    fn figures(self, to: Currency) -> Result<Figures> {
        let converted = |amount: Decimal, from: Currency, own_rate: Option<Exchange>| {
            own_rate
                .or(Exchange::find(self.rates, from, to))
                .map_or(Ok(amount), |rate| rate.convert(amount))
        };
        let mut lines = Vec::new();
        for priced in self.usage {
            let amount = converted(priced.amount()?, priced.usage.currency, None)?;
            lines.push((LineKind::Usage(priced), amount));
        }
        let usage = (!lines.is_empty()).then(|| total(&lines)).transpose()?;
        for item in self.items {
            let amount = match (item.charge, usage) {
                (Charge::Flat(cash), _) => converted(cash.exact(), cash.currency, None)?,
                (Charge::Percent(percent), Some(usage)) => percent.of(usage)?,
                (Charge::Percent(_), None) => continue,
            };
            lines.push((LineKind::Item(item), amount));
        }
        for LateMonth { month, usage, items, rates, .. } in self.late_months {
            let start = lines.len();
            for priced in usage {
                let rate = Exchange::find(&rates, priced.usage.currency, to);
                let amount = converted(priced.amount()?, priced.usage.currency, rate)?;
                lines.push((LineKind::LateChange { priced, rate }, amount));
            }
            let change = total(&lines[start..])?;
            for item in items {
                let Charge::Percent(percent) = item.charge else { continue };
                lines.push((LineKind::LateItem { month, item }, percent.of(change)?));
            }
        }
        for Reduction { number, amount } in self.reductions {
            // As when it was first given, it cannot take off more than is charged.
            let amount = converted(amount.exact(), amount.currency, None)?.max(-total(&lines)?);
            if amount < Decimal::ZERO {
                lines.push((LineKind::CreditCarried { number }, amount));
            }
        }
        Figures::of(lines, to, self.details.tax_percent)
    }
}

fn total(lines: &[(LineKind, Decimal)]) -> Result<Decimal> {
    sum(lines.iter().map(|(_, amount)| *amount))
}

#[cfg(test)]
#[path = "compose_tests.rs"]
mod tests;
