//! How our types are stored. Only `BIGINT` and `TEXT` mean the same on both databases.

use std::net::IpAddr;

use jiff::{Timestamp, civil::Date};
use model::{Amount, CompanyId, Currency, Month, Percent, Rate, Role, Tier, Uin, VendorFailure};

/// A null keeps its type, because PostgreSQL checks it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Integer(Option<i64>),
    Text(Option<String>),
}

pub trait ToValue {
    const NULL: Value;
    fn to_value(&self) -> Value;
}

pub trait FromValue: Sized {
    fn from_value(value: Value) -> Option<Self>;
}

impl<T: ToValue + ?Sized> ToValue for &T {
    const NULL: Value = T::NULL;

    fn to_value(&self) -> Value {
        T::to_value(self)
    }
}

impl<T: ToValue> ToValue for Option<T> {
    const NULL: Value = T::NULL;

    fn to_value(&self) -> Value {
        self.as_ref().map_or(T::NULL, T::to_value)
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Option<Self> {
        match value {
            Value::Integer(None) | Value::Text(None) => Some(None),
            value => T::from_value(value).map(Some),
        }
    }
}

impl ToValue for str {
    const NULL: Value = Value::Text(None);

    fn to_value(&self) -> Value {
        // PostgreSQL refuses a NUL, even in a search.
        Value::Text(Some(self.replace('\0', "\u{fffd}")))
    }
}

macro_rules! stored_as_integer {
    ($type:ty, $write:expr, $read:expr) => {
        impl ToValue for $type {
            const NULL: Value = Value::Integer(None);

            fn to_value(&self) -> Value {
                Value::Integer(Some($write(*self)))
            }
        }

        impl FromValue for $type {
            fn from_value(value: Value) -> Option<Self> {
                match value {
                    Value::Integer(Some(integer)) => $read(integer),
                    _ => None,
                }
            }
        }
    };
}

/// Stores a type as the text that it prints and parses, or through the two given functions.
#[macro_export]
macro_rules! stored_as_text {
    ($type:ty) => {
        $crate::db::stored_as_text!($type, <$type>::to_string, |text: String| text.parse().ok());
    };
    ($type:ty, $write:expr, $read:expr) => {
        impl $crate::db::ToValue for $type {
            const NULL: $crate::db::Value = $crate::db::Value::Text(None);

            fn to_value(&self) -> $crate::db::Value {
                $crate::db::ToValue::to_value($write(self).as_str())
            }
        }

        impl $crate::db::FromValue for $type {
            fn from_value(value: $crate::db::Value) -> Option<Self> {
                match value {
                    $crate::db::Value::Text(Some(text)) => $read(text),
                    _ => None,
                }
            }
        }
    };
}

#[macro_export]
macro_rules! stored_as_json {
    ($type:ty) => {
        $crate::db::stored_as_text!($type, $crate::db::to_json, $crate::db::from_json);
    };
}

stored_as_integer!(i64, i64::from, Some);
stored_as_integer!(bool, i64::from, |integer| Some(integer != 0));
stored_as_integer!(usize, |count| i64::try_from(count).unwrap_or(i64::MAX), |integer| {
    usize::try_from(integer).ok()
});
stored_as_integer!(u32, i64::from, |integer| u32::try_from(integer).ok());
stored_as_integer!(Amount, Amount::units, |units| Some(Amount::from_units(units)));
stored_as_integer!(Timestamp, Timestamp::as_microsecond, |micros| Timestamp::from_microsecond(
    micros
)
.ok());
stored_as_integer!(Uin, Uin::number, |number| Uin::new(number).ok());
stored_as_integer!(CompanyId, |id: CompanyId| id.0, |id| Some(CompanyId(id)));

stored_as_text!(String, std::convert::identity::<&String>, Some);
stored_as_text!(Currency);
stored_as_text!(Date);
stored_as_text!(IpAddr);
stored_as_text!(Month);
stored_as_text!(Percent);
stored_as_text!(Rate);
stored_as_text!(Role);
stored_as_text!(Tier);
stored_as_json!(VendorFailure);

impl<T: serde::Serialize> ToValue for Vec<T> {
    const NULL: Value = Value::Text(None);

    fn to_value(&self) -> Value {
        to_json(self).to_value()
    }
}

impl<T: serde::de::DeserializeOwned> FromValue for Vec<T> {
    fn from_value(value: Value) -> Option<Self> {
        String::from_value(value).and_then(from_json)
    }
}

pub fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("structs and maps of text always serialise")
}

pub fn from_json<T: serde::de::DeserializeOwned>(text: String) -> Option<T> {
    serde_json::from_str(&text).ok()
}
