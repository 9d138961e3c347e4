use std::{fmt, str::FromStr};

use rust_decimal::{Decimal, RoundingStrategy};

const SCALE: u32 = 8;
/// Of an `i64`.
const MAX_DIGITS: usize = 19;
const UNITS_PER_CENT: i64 = 1_000_000;

/// An exact quantity of money in units of 10⁻⁸, the precision of the vendors' bills.
///
/// It has no `+` or `-` on purpose: the range ends near 92 billion, so all arithmetic is checked.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amount(i64);

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum AmountError {
    #[error("not a number")]
    NotANumber,
    #[error("the amount is out of range")]
    OutOfRange,
    #[error("the amounts are in different currencies")]
    OtherCurrency,
}

impl Amount {
    pub const ZERO: Self = Self(0);
    pub const CENT: Self = Self(UNITS_PER_CENT);

    pub const fn from_units(units: i64) -> Self {
        Self(units)
    }

    pub const fn units(self) -> i64 {
        self.0
    }

    pub fn checked_add(self, other: Self) -> Result<Self, AmountError> {
        self.0.checked_add(other.0).map(Self).ok_or(AmountError::OutOfRange)
    }

    pub fn checked_sub(self, other: Self) -> Result<Self, AmountError> {
        self.0.checked_sub(other.0).map(Self).ok_or(AmountError::OutOfRange)
    }

    pub const fn negated(self) -> Self {
        Self(self.0.saturating_neg())
    }

    pub const fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }

    pub const fn is_negative(self) -> bool {
        self.0 < 0
    }

    pub const fn is_positive(self) -> bool {
        self.0 > 0
    }

    pub const fn is_whole_cents(self) -> bool {
        self.0 % UNITS_PER_CENT == 0
    }

    /// Drops any part of a cent.
    pub const fn whole_cents(self) -> Self {
        Self(self.0 - self.0 % UNITS_PER_CENT)
    }

    pub fn checked_sum(amounts: impl IntoIterator<Item = Self>) -> Result<Self, AmountError> {
        amounts.into_iter().try_fold(Self::ZERO, Self::checked_add)
    }

    /// Every digit that matters, padded to at least `min_places` decimals.
    pub(crate) fn exact(self, min_places: u32) -> Decimal {
        let mut value = Decimal::new(self.0, SCALE).normalize();
        value.rescale(value.scale().max(min_places));
        value
    }

    pub(crate) fn rounded(self, places: u32) -> Decimal {
        round_half_away(Decimal::new(self.0, SCALE), places)
    }
}

impl From<Amount> for Decimal {
    fn from(amount: Amount) -> Self {
        amount.exact(0)
    }
}

pub(crate) fn round_half_away(value: Decimal, places: u32) -> Decimal {
    // Normalising drops the sign of a negative amount that rounds to zero.
    let mut rounded =
        value.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero).normalize();
    rounded.rescale(places);
    rounded
}

/// Reads a number as a machine writes it (`12.5`, `-3`, `2.14E-4`). Digits beyond the eighth
/// decimal are a vendor's floating-point noise and are rounded away.
impl FromStr for Amount {
    type Err = AmountError;

    fn from_str(text: &str) -> Result<Self, AmountError> {
        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| AmountError::NotANumber)?;
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = [whole, fraction].concat();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(AmountError::NotANumber);
        }
        // `Decimal` would round at its 28th digit first, and stop reading there.
        let places = i64::try_from(fraction.len()).map_err(|_| AmountError::OutOfRange)?;
        let shift = i64::from(exponent) + i64::from(SCALE) - places;
        let units = shifted(digits.trim_start_matches('0'), shift)
            .map(|units| if number.starts_with('-') { -units } else { units })
            .and_then(|units| i64::try_from(units).ok());
        units.map(Self).ok_or(AmountError::OutOfRange)
    }
}

/// `digits` × 10^`shift`, rounded half up. `None` if that is far out of range.
fn shifted(digits: &str, shift: i64) -> Option<i128> {
    let kept = i64::try_from(digits.len()).ok()? + shift;
    if digits.is_empty() || kept < 0 {
        return Some(0);
    }
    let kept = usize::try_from(kept).ok().filter(|kept| *kept <= MAX_DIGITS)?;
    let digit = |place| digits.as_bytes().get(place).map_or(0, |digit| i128::from(digit - b'0'));
    Some((0..kept).fold(0, |sum, place| sum * 10 + digit(place)) + i128::from(digit(kept) >= 5))
}

/// Unrounded, with at least two decimals: `42.00`, `0.000214`.
impl fmt::Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Not through `Decimal`, which is slow for the five million amounts of an export.
        let (size, whole) = (self.0.unsigned_abs(), 10_u64.pow(SCALE));
        let (mut fraction, mut places) = (size % whole, SCALE as usize);
        while places > 2 && fraction % 10 == 0 {
            (fraction, places) = (fraction / 10, places - 1);
        }
        let sign = if self.is_negative() { "-" } else { "" };
        write!(formatter, "{sign}{}.{fraction:0places$}", size / whole)
    }
}

impl fmt::Debug for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

crate::serde_as_text!(Amount);
