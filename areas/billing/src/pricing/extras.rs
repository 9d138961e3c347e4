//! What depends on a company's whole month: tiers, the minimum and fees in percent. Nothing is rounded here.

use model::{AmountError, Cash};
use rust_decimal::Decimal;

use super::{Charge, Converter, Item, Price, PricedUsage, Pricing, Terms};
use crate::invoices::sum;

type Result<T> = std::result::Result<T, AmountError>;

pub(crate) struct Extra {
    pub(crate) purpose: Purpose,
    /// In the converter's currency.
    pub(crate) amount: Decimal,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Purpose {
    Tiers,
    Minimum(Cash),
    Fee { price_id: String, item: Item },
}

impl Purpose {
    /// What `billed_extras` knows it by. It outlasts a change of the tiers or of the minimum.
    pub(crate) fn key(&self) -> String {
        match self {
            Self::Tiers => "tiers".to_owned(),
            Self::Minimum(_) => "minimum".to_owned(),
            Self::Fee { price_id, .. } => format!("fee {price_id}"),
        }
    }
}

impl Terms {
    /// One for each that is in force, even if it comes to nothing.
    pub(crate) fn extras(
        &self,
        usage: &[PricedUsage],
        money: &mut Converter,
    ) -> Result<Vec<Extra>> {
        let (tiers, shares) = self.tiers(usage, money)?;
        let mut amounts = Vec::new();
        for priced in usage {
            amounts.push(money.convert(priced.amount()?, priced.usage.currency)?);
        }
        let used_under = |price: &Price| match price.limit {
            // Shares do not add up to the last digit, and the whole does.
            None => sum(amounts.iter().copied().chain([tiers])),
            Some(_) => {
                let lines = usage.iter().zip(amounts.iter().zip(&shares));
                let lines = lines.filter(|(priced, _)| price.reaches(priced.usage.account));
                sum(lines.flat_map(|(_, (amount, share))| [*amount, *share]))
            }
        };

        let mut extras = Vec::new();
        extras.extend(self.has_tiers().then_some(Extra { purpose: Purpose::Tiers, amount: tiers }));
        let minimums = self.0.iter().filter(|price| matches!(price.pricing, Pricing::Minimum(_)));
        if let Some(price) = minimums.max_by_key(|price| price.rank())
            && let Pricing::Minimum(least) = price.pricing
        {
            let mut amount = Decimal::ZERO;
            if price.is_due_on(usage) {
                // Against usage as the invoice shows it, so that the two come to just the minimum.
                let used = Cash::rounded(used_under(price)?, money.to)?.exact().max(Decimal::ZERO);
                amount = (money.cash(least)? - used).max(Decimal::ZERO);
            }
            extras.push(Extra { purpose: Purpose::Minimum(least), amount });
        }
        for (price, item) in self.0.iter().filter_map(|price| Some((price, price.item()?))) {
            let Charge::Percent(percent) = item.charge else { continue };
            let mut amount = percent.of(used_under(price)?)?;
            if let Some(floor) = item.floor.filter(|_| price.is_due_on(usage)) {
                amount = amount.max(money.cash(floor)?);
            }
            if let Some(cap) = item.cap.filter(|_| !amount.is_zero()) {
                amount = amount.min(money.cash(cap)?);
            }
            let purpose = Purpose::Fee { price_id: price.id.clone(), item: item.clone() };
            extras.push(Extra { purpose, amount });
        }
        Ok(extras)
    }

    /// What tiers add to the month, and each line's share of that. A tier is reached by all of the
    /// company's usage of the rule's product, even where another rule prices a part of it.
    pub(super) fn tiers(
        &self,
        usage: &[PricedUsage],
        money: &mut Converter,
    ) -> Result<(Decimal, Vec<Decimal>)> {
        let (mut whole, mut shares) = (Decimal::ZERO, vec![Decimal::ZERO; usage.len()]);
        for (price, rule) in self.0.iter().filter_map(|price| Some((price, price.rule()?))) {
            let Some(tiers) = &rule.tiers else { continue };
            let is_its =
                |one: &PricedUsage| self.rule_for(&one.usage).is_some_and(|it| it.id == price.id);
            if !usage.iter().any(is_its) {
                continue;
            }
            let mut bases = Vec::new();
            for PricedUsage { usage, .. } in usage {
                let is_counted = rule.covers(&usage.product_code, &usage.product);
                let base = if is_counted { usage.at(rule.basis).into() } else { Decimal::ZERO };
                bases.push(money.convert(base, usage.currency)?);
            }
            let total = sum(bases.iter().copied())?;
            let difference = tiers.difference(rule.percent, total, money)?;
            if difference.is_zero() {
                continue;
            }
            let part_of = |base: Decimal| {
                let part = base.checked_div(total).and_then(|part| part.checked_mul(difference));
                part.ok_or(AmountError::OutOfRange)
            };
            let its = Vec::from_iter((0..usage.len()).filter(|&index| is_its(&usage[index])));
            whole += part_of(sum(its.iter().map(|&index| bases[index]))?)?;
            for index in its {
                shares[index] = part_of(bases[index])?;
            }
        }
        Ok((whole, shares))
    }
}
