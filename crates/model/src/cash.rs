use std::{collections::BTreeMap, fmt};

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::{AmountError, Currency, Problem, amount::round_half_away, typed_number::read_number};

/// Leaves room to add up many of them.
const MAX_TYPED_DIGITS: usize = 13;

/// Money that can be paid: a whole number of a currency's minor unit.
///
/// An [`Amount`](crate::Amount) would overflow at 92 billion, which is not much in dong or rupiah.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Written", try_from = "Written")]
pub struct Cash {
    pub minor_units: i64,
    pub currency: Currency,
}

#[derive(Serialize, Deserialize)]
struct Written {
    amount: String,
    currency: Currency,
}

impl Cash {
    pub const fn zero(currency: Currency) -> Self {
        Self { minor_units: 0, currency }
    }

    /// Half away from zero.
    pub fn rounded(exact: Decimal, currency: Currency) -> Result<Self, AmountError> {
        let rounded = round_half_away(exact, currency.decimal_places());
        let minor_units = i64::try_from(rounded.mantissa()).map_err(|_| AmountError::OutOfRange)?;
        Ok(Self { minor_units, currency })
    }

    /// Signed, and never zero. It may carry its currency's own mark, as pages show it.
    pub fn read_typed(typed: &str, currency: Currency) -> Result<Self, Problem> {
        let code = currency.to_string();
        let marks: &[&str] =
            if currency == Currency::USD { &["US$", "USD", "$"] } else { &[&code] };
        let places = currency.decimal_places();
        // `500.00` is a fine number of yen, but `1.000` may well mean a thousand.
        let too_precise = Problem::TooManyDecimals { limit: places as usize };
        let number = match read_number(typed, marks, MAX_TYPED_DIGITS, places.max(2)) {
            Err(Problem::TooManyDecimals { .. }) => Err(too_precise),
            read => read,
        }?;
        match Self::rounded(number, currency) {
            _ if number.is_zero() => Err(Problem::AmountZero),
            Ok(cash) if cash.exact() == number => Ok(cash),
            _ => Err(too_precise),
        }
    }

    /// With as many decimals as the currency has.
    pub fn exact(self) -> Decimal {
        Decimal::new(self.minor_units, self.currency.decimal_places())
    }

    /// For customers, many of whom have a dollar of their own: `USD 1,000.50`.
    pub fn with_code(self) -> String {
        self.currency.label_with_code(self.exact())
    }

    pub fn checked_add(self, other: Self) -> Result<Self, AmountError> {
        if self.currency != other.currency {
            return Err(AmountError::OtherCurrency);
        }
        let sum = self.minor_units.checked_add(other.minor_units);
        Ok(Self { minor_units: sum.ok_or(AmountError::OutOfRange)?, ..self })
    }

    pub fn checked_sub(self, other: Self) -> Result<Self, AmountError> {
        self.checked_add(other.negated())
    }

    pub const fn negated(self) -> Self {
        Self { minor_units: self.minor_units.saturating_neg(), ..self }
    }

    pub const fn is_zero(self) -> bool {
        self.minor_units == 0
    }

    pub const fn is_positive(self) -> bool {
        self.minor_units > 0
    }

    pub const fn is_negative(self) -> bool {
        self.minor_units < 0
    }

    /// One sum for each currency, dollars first.
    pub fn sums(all: impl IntoIterator<Item = Self>) -> Result<Vec<Self>, AmountError> {
        let mut sums = BTreeMap::new();
        for cash in all {
            let order = (cash.currency != Currency::USD, cash.currency);
            let sum = sums.entry(order).or_insert(Self::zero(cash.currency));
            *sum = sum.checked_add(cash)?;
        }
        Ok(sums.into_values().collect())
    }
}

/// For people: `$1,000.50`, `JPY 1,000`.
impl fmt::Display for Cash {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.currency.label(self.exact()))
    }
}

impl From<Cash> for Written {
    fn from(cash: Cash) -> Self {
        Self { amount: cash.exact().to_string(), currency: cash.currency }
    }
}

impl TryFrom<Written> for Cash {
    type Error = AmountError;

    fn try_from(Written { amount, currency }: Written) -> Result<Self, AmountError> {
        Self::rounded(amount.parse().map_err(|_| AmountError::NotANumber)?, currency)
    }
}
