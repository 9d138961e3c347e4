use std::{collections::BTreeMap, fmt, str::FromStr};

use rust_decimal::Decimal;

use crate::{Amount, AmountError};

/// An ISO 4217 code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Currency([u8; 3]);

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("not a three-letter currency code")]
pub struct NotACurrency;

impl Currency {
    pub const USD: Self = Self(*b"USD");

    /// Those that are offered for invoices.
    pub fn common() -> impl Iterator<Item = Self> {
        let codes = "USD AED ARS AUD BDT BHD BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS \
            INR JPY KES KHR KRW KWD KZT LKR MOP MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR RON SAR SEK \
            SGD THB TRY TWD VND ZAR";
        codes.split(' ').filter_map(|code| code.parse().ok())
    }

    /// Whether ISO 4217 lists it as money that can be paid.
    pub fn is_known(self) -> bool {
        iso_currency::Currency::from_code(&self.to_string())
            .is_some_and(|iso| iso.exponent().is_some())
    }

    /// Our own copy of ISO 4217, since stored amounts are minor units and must never be rescaled.
    pub fn decimal_places(self) -> u32 {
        match &self.0 {
            b"CLP" | b"ISK" | b"JPY" | b"KRW" | b"PYG" | b"UGX" | b"VND" | b"XAF" | b"XOF" => 0,
            b"BIF" | b"DJF" | b"GNF" | b"KMF" | b"RWF" | b"VUV" | b"XPF" => 0,
            b"BHD" | b"IQD" | b"JOD" | b"KWD" | b"LYD" | b"OMR" | b"TND" => 3,
            _ => 2,
        }
    }

    pub(crate) fn label(self, value: Decimal) -> String {
        if self == Self::USD { Self::marked("$", value) } else { self.label_with_code(value) }
    }

    pub(crate) fn label_with_code(self, value: Decimal) -> String {
        Self::marked(&format!("{self}\u{a0}"), value)
    }

    fn marked(mark: &str, value: Decimal) -> String {
        let mut label = format!("{}{mark}", if value.is_sign_negative() { "−" } else { "" });
        let digits = value.abs().to_string();
        let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
        for (index, digit) in whole.char_indices() {
            if index > 0 && (whole.len() - index) % 3 == 0 {
                label.push(',');
            }
            label.push(digit);
        }
        label + fraction
    }
}

impl Default for Currency {
    fn default() -> Self {
        Self::USD
    }
}

impl FromStr for Currency {
    type Err = NotACurrency;

    fn from_str(text: &str) -> Result<Self, NotACurrency> {
        <[u8; 3]>::try_from(text.to_ascii_uppercase().as_bytes())
            .ok()
            .filter(|code| code.iter().all(u8::is_ascii_uppercase))
            .map(Self)
            .ok_or(NotACurrency)
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&String::from_utf8_lossy(&self.0))
    }
}

crate::serde_as_text!(Currency);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Money {
    pub amount: Amount,
    pub currency: Currency,
}

impl Money {
    pub const fn usd(amount: Amount) -> Self {
        Self { amount, currency: Currency::USD }
    }

    /// One sum for each currency, in the order of their codes.
    pub fn sums(all: impl IntoIterator<Item = Self>) -> Result<Vec<Self>, AmountError> {
        let mut sums = BTreeMap::<Currency, Amount>::new();
        for Self { amount, currency } in all {
            let sum = sums.entry(currency).or_default();
            *sum = sum.checked_add(amount)?;
        }
        Ok(sums.into_iter().map(|(currency, amount)| Self { amount, currency }).collect())
    }

    /// For people, without rounding: `$0.000214`.
    pub fn unrounded(self) -> String {
        self.currency.label(self.amount.exact(self.currency.decimal_places()))
    }
}

/// For people, rounded half away from zero to the currency's minor unit: `$1,000.50`.
impl fmt::Display for Money {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .write_str(&self.currency.label(self.amount.rounded(self.currency.decimal_places())))
    }
}
