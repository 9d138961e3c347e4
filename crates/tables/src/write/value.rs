use std::borrow::Cow;

use jiff::{
    Timestamp,
    civil::{Date, DateTime},
};
use model::{Amount, Cash, Uin, vendor_time};
use rust_decimal::Decimal;

pub type Value = ValueRef<'static>;

/// A [`Value`] whose text may be borrowed, which a table of a million rows needs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ValueRef<'a> {
    /// Never becomes a formula. Ids are text, because a spreadsheet rounds numbers to 15 digits.
    Text(Cow<'a, str>),
    Amount(Amount),
    Cash(Cash),
    Count(i64),
    /// A number that is not money, such as a quantity or a rate.
    Decimal(Decimal),
    Date(Date),
    /// To the second. A cell cannot hold a zone, so the heading names it.
    Time(DateTime),
    Blank,
}

macro_rules! value_from {
    ($($kind:ty => $make:expr,)*) => {$(
        impl From<$kind> for Value {
            fn from(value: $kind) -> Self {
                $make(value)
            }
        }
    )*};
}

value_from! {
    String => |text: String| Self::Text(text.into()),
    &str => |text: &str| Self::Text(text.to_owned().into()),
    Uin => |uin: Uin| Self::Text(uin.to_string().into()),
    Amount => Self::Amount,
    Cash => Self::Cash,
    i64 => Self::Count,
    usize => |count: usize| count.try_into().map_or(Self::Blank, Self::Count),
    Decimal => Self::Decimal,
    Date => Self::Date,
    // In the vendor's zone, as pages show it.
    Timestamp => |instant| Self::Time(vendor_time::local(instant)),
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Blank, Into::into)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Heading {
    pub(super) label: String,
    pub(super) is_number: bool,
}

impl Heading {
    /// Also for dates and times.
    pub fn text(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_number: false }
    }

    /// Aligned with the numbers below it.
    pub fn number(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_number: true }
    }
}
