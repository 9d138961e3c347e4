//! Tolerant reading of vendor JSON.
//!
//! Types drift: numbers come as strings and the reverse, amounts as `-` or empty, lists as `null`,
//! documented fields in another case or not at all. Values stay as raw text until asked for, so
//! that no amount or long id passes through a float.

use std::{
    collections::BTreeMap,
    hash::{Hash, Hasher},
};

use jiff::Timestamp;
use model::{Amount, Currency, Uin, vendor_time};
use serde::{Deserialize, Deserializer, de::DeserializeOwned};
use serde_json::value::RawValue;

/// A reply that cannot be understood even tolerantly, and why.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Unreadable(pub(crate) String);

pub(crate) type Decoded<T> = Result<T, Unreadable>;

impl Unreadable {
    pub(crate) fn field(name: &str, expected: &str) -> Self {
        Self(format!("{name} is not {expected}"))
    }
}

/// One JSON object.
#[derive(Debug, Default, Deserialize)]
pub(crate) struct Record(BTreeMap<String, Box<RawValue>>);

/// An item of a list of names or ids, which may each come as a string or a number.
#[derive(Debug, Hash)]
pub(crate) struct Text(pub(crate) String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Box::<RawValue>::deserialize(deserializer).map(|raw| Self(as_text(&raw)))
    }
}

impl Record {
    /// Empty when the field is missing or null.
    pub(crate) fn text(&self, name: &str) -> String {
        self.raw(name).map(as_text).unwrap_or_default()
    }

    pub(crate) fn required_text(&self, name: &str) -> Result<String, Unreadable> {
        let text = self.text(name);
        if text.is_empty() { Err(Unreadable::field(name, "given")) } else { Ok(text) }
    }

    /// The first of these fields that has a value.
    pub(crate) fn first_text(&self, names: &[&str]) -> String {
        names.iter().map(|name| self.text(name)).find(|text| !text.is_empty()).unwrap_or_default()
    }

    /// An account's name, or its UIN if it has none, so that a link to it has words.
    pub(crate) fn name_or(&self, field: &str, uin: Uin) -> String {
        let name = self.text(field);
        if name.trim().is_empty() { uin.to_string() } else { name }
    }

    pub(crate) fn amount(&self, name: &str) -> Result<Option<Amount>, Unreadable> {
        match self.text(name).trim() {
            "" | "-" => Ok(None),
            number => number.parse().map(Some).map_err(|_| Unreadable::field(name, "an amount")),
        }
    }

    pub(crate) fn required_amount(&self, name: &str) -> Result<Amount, Unreadable> {
        self.amount(name)?.ok_or_else(|| Unreadable::field(name, "given"))
    }

    /// A dash means no charge, but a cost that is not there at all must not count as free.
    pub(crate) fn cost(&self, name: &str) -> Result<Amount, Unreadable> {
        if self.text(name).trim() == "-" { Ok(Amount::ZERO) } else { self.required_amount(name) }
    }

    pub(crate) fn integer(&self, name: &str) -> Option<i64> {
        let text = self.text(name);
        let text = text.trim();
        text.strip_suffix(".0").unwrap_or(text).parse().ok()
    }

    pub(crate) fn flag(&self, name: &str) -> Option<bool> {
        match self.text(name).to_ascii_lowercase().as_str() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        }
    }

    pub(crate) fn uin(&self, name: &str) -> Result<Uin, Unreadable> {
        self.integer(name)
            .and_then(|number| Uin::new(number).ok())
            .ok_or_else(|| Unreadable::field(name, "a UIN"))
    }

    pub(crate) fn time(&self, name: &str) -> Option<Timestamp> {
        vendor_time::parse(self.text(name).trim())
    }

    pub(crate) fn object(&self, name: &str) -> Result<Option<Self>, Unreadable> {
        self.nested(name, "an object")
    }

    pub(crate) fn required_object(&self, name: &str) -> Result<Self, Unreadable> {
        self.object(name)?.ok_or_else(|| Unreadable::field(name, "given"))
    }

    pub(crate) fn list(&self, name: &str) -> Result<Vec<Self>, Unreadable> {
        self.list_at(name)
    }

    /// The list at `path`, whose dots lead through objects.
    pub(crate) fn list_at<T: DeserializeOwned>(&self, path: &str) -> Result<Vec<T>, Unreadable> {
        match path.split_once('.') {
            Some((name, rest)) => self.object(name)?.unwrap_or_default().list_at(rest),
            None => self.nested(path, "a list").map(Option::unwrap_or_default),
        }
    }

    pub(crate) fn text_list(&self, name: &str) -> Result<Vec<String>, Unreadable> {
        Ok(self.list_at(name)?.into_iter().map(|Text(text)| text).collect())
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.raw(name).is_some()
    }

    /// Every field that has a value, as text.
    pub(crate) fn texts(&self) -> impl Iterator<Item = (&str, String)> {
        self.0
            .iter()
            .map(|(name, raw)| (name.as_str(), as_text(raw)))
            .filter(|(_, text)| !text.is_empty())
    }

    /// For looking at types, since a number may lose digits.
    pub(crate) fn values(&self) -> impl Iterator<Item = (&str, serde_json::Value)> {
        let value = |raw: &RawValue| serde_json::from_str(raw.get()).unwrap_or_default();
        self.0.iter().map(move |(name, raw)| (name.as_str(), value(raw)))
    }

    fn raw(&self, name: &str) -> Option<&RawValue> {
        let in_another_case = || self.0.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        self.0.get_key_value(name).or_else(in_another_case).map(|(_, raw)| &**raw)
    }

    fn nested<T: DeserializeOwned>(
        &self,
        name: &str,
        expected: &str,
    ) -> Result<Option<T>, Unreadable> {
        let Some(raw) = self.raw(name) else { return Ok(None) };
        serde_json::from_str(raw.get()).map_err(|_| Unreadable::field(name, expected))
    }
}

/// From the text of a `Currency` field. A line that names none is in dollars.
pub(crate) fn currency(text: &str) -> Decoded<Currency> {
    match text.trim() {
        "" | "-" => Ok(Currency::USD),
        code => code.parse().map_err(|_| Unreadable::field("Currency", "a currency code")),
    }
}

fn as_text(raw: &RawValue) -> String {
    match serde_json::from_str::<Option<String>>(raw.get()) {
        // PostgreSQL cannot store a NUL.
        Ok(text) => text.unwrap_or_default().replace('\0', "\u{fffd}"),
        Err(_) => raw.get().to_owned(),
    }
}

impl Hash for Record {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for (name, raw) in &self.0 {
            (name, raw.get()).hash(state);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(json: &str) -> Record {
        serde_json::from_str(json).unwrap()
    }

    #[test]
    fn amounts_are_exact_in_every_spelling() {
        let reply = record(
            r#"{"a": 90000000000.00000001, "b": "0.1", "c": 2.14E-4, "d": "-", "e": "", "f": null}"#,
        );
        let read = ["a", "b", "c", "d", "e", "f", "g"]
            .map(|name| reply.amount(name).unwrap().map(Amount::units));
        assert_eq!(
            read,
            [
                Some(9_000_000_000_000_000_001),
                Some(10_000_000),
                Some(21_400),
                None,
                None,
                None,
                None
            ]
        );
    }

    #[test]
    fn a_garbled_amount_is_an_error_and_not_zero() {
        assert_eq!(
            record(r#"{"a": "12,5"}"#).amount("a"),
            Err(Unreadable::field("a", "an amount"))
        );
    }

    #[test]
    fn ids_keep_every_digit_as_numbers_or_strings() {
        let reply =
            record(r#"{"id": 20261031123456789012345, "a": "800000000001", "b": 800000000001}"#);
        assert_eq!(reply.text("id"), "20261031123456789012345");
        assert_eq!(reply.uin("a").unwrap().number(), 800_000_000_001);
        assert_eq!(reply.uin("b").unwrap().number(), 800_000_000_001);
    }

    #[test]
    fn a_field_is_found_in_any_case_but_first_in_its_own() {
        let reply = record(r#"{"tagId": 1, "KEY": "upper", "Key": "exact", "ids": [2, "3"]}"#);
        assert_eq!([reply.text("TagId"), reply.text("Key")], ["1", "exact"]);
        assert_eq!(reply.text_list("Ids").unwrap(), ["2", "3"]);
    }

    #[test]
    fn a_null_or_missing_list_is_empty_but_a_mistyped_one_is_an_error() {
        let reply = record(r#"{"null": null, "text": "oops"}"#);
        assert!(reply.list("null").unwrap().is_empty());
        assert!(reply.list("missing").unwrap().is_empty());
        assert!(format!("{:?}", reply.list("text").err()).contains("a list"));
    }
}
