//! What money is multiplied by.

use std::{fmt, str::FromStr};

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::{
    AmountError, Currency, Problem,
    typed_number::{in_plain_form, read_number},
};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Percent(Decimal);

impl Percent {
    /// From 0 to `limit`, with or without a `%`.
    pub fn read_typed(typed: &str, limit: u16) -> Result<Self, Problem> {
        let percent: Self = typed.parse()?;
        let is_within = !percent.is_negative() && percent.0 <= limit.into();
        is_within.then_some(percent).ok_or(Problem::PercentRange { limit: limit.into() })
    }

    pub fn of(self, base: Decimal) -> Result<Decimal, AmountError> {
        base.checked_mul(self.0 / Decimal::ONE_HUNDRED).ok_or(AmountError::OutOfRange)
    }

    pub fn added_to(self, base: Decimal) -> Result<Decimal, AmountError> {
        base.checked_add(self.of(base)?).ok_or(AmountError::OutOfRange)
    }

    pub fn negated(self) -> Self {
        Self((-self.0).normalize())
    }

    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    pub fn is_negative(self) -> bool {
        self.0 < Decimal::ZERO
    }

    pub fn is_zero(self) -> bool {
        self.0.is_zero()
    }

    /// Either way, and not zero. Someone may have meant it as a fraction: 0.08 for 8%.
    pub fn is_under_one(self) -> bool {
        !self.is_zero() && self.0.abs() < Decimal::ONE
    }
}

impl FromStr for Percent {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        read_number(text, &["%"], 4, 4).map(Self)
    }
}

/// Without the `%`.
impl fmt::Display for Percent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl From<Percent> for Decimal {
    fn from(percent: Percent) -> Self {
        percent.0
    }
}

crate::serde_as_text!(Percent);

/// How much of one currency a unit of another buys. Above zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rate(Decimal);

impl Rate {
    /// What the typed text can mean, smallest first. In `7,125` and `25.400` the mark is a decimal
    /// one to some people, and parts the thousands to others.
    pub fn readings(typed: &str) -> Result<Vec<Self>, Problem> {
        let text = in_plain_form(typed)?;
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let spellings = match text.split_once([',', '.']) {
            Some((first, last)) if is_digits(first) && is_digits(last) && !first.is_empty() => {
                let may_be_thousands =
                    first.len() <= 3 && !first.starts_with('0') && last.len() == 3;
                let thousands = may_be_thousands.then(|| format!("{first}{last}"));
                [format!("{first}.{last}")].into_iter().chain(thousands).collect()
            }
            _ => vec![text],
        };
        spellings.iter().map(|spelling| spelling.parse()).collect()
    }

    /// Whether it is within a tenth of `other`.
    pub fn is_near(self, other: Self) -> bool {
        (self.0 - other.0).abs() * Decimal::TEN <= other.0
    }
}

impl FromStr for Rate {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let rate = read_number(text, &[], 6, 10)?;
        (rate > Decimal::ZERO).then_some(Self(rate)).ok_or(Problem::NotAboveZero)
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl From<Rate> for Decimal {
    fn from(rate: Rate) -> Self {
        rate.0
    }
}

crate::serde_as_text!(Rate);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exchange {
    pub from: Currency,
    pub to: Currency,
    pub rate: Rate,
}

impl Exchange {
    pub fn find(rates: &[Self], from: Currency, to: Currency) -> Option<Self> {
        rates.iter().copied().find(|rate| (rate.from, rate.to) == (from, to))
    }

    pub fn convert(self, amount: Decimal) -> Result<Decimal, AmountError> {
        amount.checked_mul(self.rate.0).ok_or(AmountError::OutOfRange)
    }

    pub fn convert_back(self, amount: Decimal) -> Result<Decimal, AmountError> {
        amount.checked_div(self.rate.0).ok_or(AmountError::OutOfRange)
    }
}

/// `1 USD = 7.1 CNY`
impl fmt::Display for Exchange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "1 {} = {} {}", self.from, self.rate, self.to)
    }
}
