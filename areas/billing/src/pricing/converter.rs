use std::collections::BTreeSet;

use model::{AmountError, Cash, Currency, Exchange};
use rust_decimal::Decimal;

type Result<T> = std::result::Result<T, AmountError>;

/// Turns amounts into one currency. It notes a missing rate and goes on, so that all of them can be
/// asked for at once. What was worked out with it is worthless while `missing` holds any.
pub(crate) struct Converter {
    pub(crate) to: Currency,
    /// The first for a pair counts.
    rates: Vec<Exchange>,
    may_invert: bool,
    pub(crate) used: Vec<Exchange>,
    pub(crate) missing: BTreeSet<(Currency, Currency)>,
}

impl Converter {
    /// For an invoice, which takes only a rate that was entered for just that pair.
    pub(crate) fn new(to: Currency, rates: Vec<Exchange>) -> Self {
        Self { to, rates, may_invert: false, used: Vec::new(), missing: BTreeSet::new() }
    }

    /// For an estimate, which also takes a rate the other way round.
    pub(crate) fn estimating(to: Currency, rates: Vec<Exchange>) -> Self {
        Self { may_invert: true, ..Self::new(to, rates) }
    }

    pub(crate) fn convert(&mut self, amount: Decimal, from: Currency) -> Result<Decimal> {
        if from == self.to {
            return Ok(amount);
        }
        if let Some(rate) = Exchange::find(&self.rates, from, self.to) {
            if !self.used.contains(&rate) {
                self.used.push(rate);
            }
            return rate.convert(amount);
        }
        match Exchange::find(&self.rates, self.to, from).filter(|_| self.may_invert) {
            Some(rate) => rate.convert_back(amount),
            None => {
                self.missing.insert((from, self.to));
                Ok(amount)
            }
        }
    }

    pub(crate) fn cash(&mut self, cash: Cash) -> Result<Decimal> {
        self.convert(cash.exact(), cash.currency)
    }
}
