use std::{fmt, str::FromStr};

use rust_decimal::{Decimal, RoundingStrategy};

const SCALE: u32 = 8;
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

fn round_half_away(value: Decimal, places: u32) -> Decimal {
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
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| AmountError::NotANumber)?;
        if digits.contains('_') {
            return Err(AmountError::NotANumber);
        }
        let mut value = Decimal::from_str(digits).map_err(|_| AmountError::NotANumber)?;
        // A decimal holds 29 digits, so 64 shifts take any value to zero or out of range.
        for _ in 0..exponent.unsigned_abs().min(64) {
            value = if exponent < 0 {
                value.checked_div(Decimal::TEN)
            } else {
                value.checked_mul(Decimal::TEN)
            }
            .ok_or(AmountError::OutOfRange)?;
        }
        let value = round_half_away(value, SCALE);
        match i64::try_from(value.mantissa()) {
            Ok(units) if value.scale() == SCALE => Ok(Self(units)),
            _ => Err(AmountError::OutOfRange),
        }
    }
}

/// Unrounded, with at least two decimals: `42.00`, `0.000214`.
impl fmt::Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.exact(2))
    }
}

impl fmt::Debug for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

crate::serde_as_text!(Amount);
