//! Replies under construction. `serde_json::Value` would pass amounts through a float.

use std::borrow::Cow;

use jiff::Timestamp;
use model::{Amount, Uin, vendor_time};
use serde::{Serialize, Serializer, ser::Error};
use serde_json::value::RawValue;

pub type Text = Cow<'static, str>;
pub type Fields = Vec<(Text, Json)>;

pub enum Json {
    Null,
    Bool(bool),
    /// Written digit for digit.
    Number(String),
    Text(Text),
    List(Vec<Json>),
    Object(Fields),
}

/// `fields! { "Name": value, … }`, for values that convert into [`Json`].
macro_rules! fields {
    ($($name:literal: $value:expr),* $(,)?) => {
        vec![$(($crate::json::Text::Borrowed($name), $crate::json::Json::from($value))),*]
    };
}
pub(crate) use fields;

impl Json {
    pub fn objects(rows: impl IntoIterator<Item = Fields>) -> Self {
        Self::List(rows.into_iter().map(Self::Object).collect())
    }

    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn count(count: usize) -> Self {
        Self::Number(count.to_string())
    }

    /// The same facts in the other types that the vendor is known to send.
    pub fn drifted(self) -> Self {
        match self {
            Self::Number(digits) => Self::Text(digits.into()),
            Self::Text(text) if is_number(&text) => Self::Number(text.into_owned()),
            Self::List(items) if items.is_empty() => Self::Null,
            Self::List(items) => Self::List(items.into_iter().map(Self::drifted).collect()),
            Self::Object(fields) => Self::Object(
                fields.into_iter().map(|(name, value)| (name, value.drifted())).collect(),
            ),
            unchanged => unchanged,
        }
    }
}

pub fn is_number(text: &str) -> bool {
    text.starts_with(|first: char| first == '-' || first.is_ascii_digit())
        && serde_json::from_str::<&RawValue>(text).is_ok_and(|raw| raw.get() == text)
}

/// Without trailing zeros, as the vendor writes amounts: `100`, `0.5`.
pub fn shortest(amount: Amount) -> String {
    // An amount always prints a decimal point, which stops the trimming.
    amount.to_string().trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Number(digits) => serde_json::from_str::<&RawValue>(digits)
                .map_err(S::Error::custom)?
                .serialize(serializer),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Object(fields) => {
                serializer.collect_map(fields.iter().map(|(name, value)| (name, value)))
            }
        }
    }
}

impl<T: Into<Json>> From<Option<T>> for Json {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

macro_rules! converts {
    ($($type:ty => $convert:expr;)*) => {
        $(impl From<$type> for Json {
            fn from(value: $type) -> Self {
                let convert: fn($type) -> Self = $convert;
                convert(value)
            }
        })*
    };
}

converts! {
    bool => Json::Bool;
    i64 => |number| Json::Number(number.to_string());
    Uin => |uin| Json::Number(uin.to_string());
    Amount => |amount| Json::Number(shortest(amount));
    Timestamp => |instant| Json::Text(vendor_time::format(instant).into());
    &'static str => |text| Json::Text(text.into());
    String => |text| Json::Text(text.into());
    Fields => Json::Object;
}
