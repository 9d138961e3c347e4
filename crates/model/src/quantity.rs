use std::{fmt, str::FromStr};

use rust_decimal::Decimal;

use crate::{AmountError, Cash, Problem, serde_as_text, typed_number::read_number};

const MAX_DIGITS: usize = 9;
const MAX_PLACES: u32 = 4;

/// How many of something are sold, such as 1.5 hours. It is above zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Quantity(Decimal);
serde_as_text!(Quantity);

impl Quantity {
    /// Rounded half away from zero.
    pub fn at(self, unit_price: Cash) -> Result<Cash, AmountError> {
        let exact = self.0.checked_mul(unit_price.exact()).ok_or(AmountError::OutOfRange)?;
        Cash::rounded(exact, unit_price.currency)
    }
}

impl FromStr for Quantity {
    type Err = Problem;

    fn from_str(typed: &str) -> Result<Self, Problem> {
        let number = read_number(typed, &[], MAX_DIGITS, MAX_PLACES)?;
        (number > Decimal::ZERO).then_some(Self(number)).ok_or(Problem::NotAboveZero)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
