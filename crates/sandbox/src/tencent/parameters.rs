//! A request's body, read strictly: a client that passes here does not lean on any leniency.

use std::collections::BTreeMap;

use model::{Amount, Month};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::Refusal;
use crate::json;

#[derive(Default)]
pub struct Parameters<'a>(BTreeMap<String, &'a RawValue>);

impl<'a> Parameters<'a> {
    pub fn parse(body: &'a [u8], known: &[&str]) -> Result<Self, Refusal> {
        let values: BTreeMap<String, &RawValue> = serde_json::from_slice(body)
            .map_err(|_| Refusal::new("InvalidParameter", "The body is not a JSON object."))?;
        match values.keys().find(|name| !known.contains(&name.as_str())) {
            Some(name) => Err(Refusal::new("UnknownParameter", format!("{name} is not known."))),
            None => Ok(Self(values)),
        }
    }

    /// Null counts as absent.
    pub fn optional<T: Deserialize<'a>>(&self, name: &str) -> Result<Option<T>, Refusal> {
        let Some(value) = self.0.get(name) else { return Ok(None) };
        serde_json::from_str(value.get()).map_err(|_| mistyped(name))
    }

    pub fn required<T: Deserialize<'a>>(&self, name: &str) -> Result<T, Refusal> {
        self.optional(name)?.ok_or_else(|| Refusal::missing(name))
    }

    /// An optional string, which is empty when absent.
    pub fn text(&self, name: &str) -> Result<String, Refusal> {
        Ok(self.optional(name)?.unwrap_or_default())
    }

    pub fn unsigned(&self, name: &str) -> Result<Option<i64>, Refusal> {
        match self.optional::<i64>(name)? {
            Some(..0) => Err(mistyped(name)),
            number => Ok(number),
        }
    }

    pub fn required_unsigned(&self, name: &str) -> Result<i64, Refusal> {
        self.unsigned(name)?.ok_or_else(|| Refusal::missing(name))
    }

    /// An optional object, whose members are read as strictly as the body's.
    pub fn object(&self, name: &str, known: &[&str]) -> Result<Option<Self>, Refusal> {
        self.optional(name)?.map(|value| Self::nested(name, value, known)).transpose()
    }

    pub fn optional_objects(
        &self,
        name: &str,
        known: &[&str],
    ) -> Result<Option<Vec<Self>>, Refusal> {
        let Some(values) = self.optional::<Vec<&RawValue>>(name)? else { return Ok(None) };
        values.into_iter().map(|value| Self::nested(name, value, known).map(Some)).collect()
    }

    pub fn objects(&self, name: &str, known: &[&str]) -> Result<Vec<Self>, Refusal> {
        self.optional_objects(name, known)?.ok_or_else(|| Refusal::missing(name))
    }

    fn nested(name: &str, value: &'a RawValue, known: &[&str]) -> Result<Self, Refusal> {
        if !value.get().starts_with('{') {
            return Err(mistyped(name));
        }
        Self::parse(value.get().as_bytes(), known)
    }

    /// An optional string from a fixed list. Empty counts as absent.
    pub fn choice(
        &self,
        name: &str,
        choices: &[&'static str],
    ) -> Result<Option<&'static str>, Refusal> {
        let given: String = self.optional(name)?.unwrap_or_default();
        match choices.iter().find(|choice| **choice == given) {
            None if !given.is_empty() => {
                Err(Refusal::invalid_value(format!("{name} is one of {}.", choices.join(", "))))
            }
            choice => Ok(choice.copied()),
        }
    }

    pub fn required_choice(
        &self,
        name: &str,
        choices: &[&'static str],
    ) -> Result<&'static str, Refusal> {
        self.choice(name, choices)?.ok_or_else(|| Refusal::missing(name))
    }

    pub fn month(&self, name: &str) -> Result<Month, Refusal> {
        let month = self.required::<String>(name)?.parse();
        month.map_err(|_| Refusal::invalid_month("A month is written YYYY-MM."))
    }

    /// A required JSON number of dollars, in whole cents.
    pub fn dollars(&self, name: &str) -> Result<Amount, Refusal> {
        let digits = self.required::<&RawValue>(name)?.get();
        if !json::is_number(digits) {
            return Err(mistyped(name));
        }
        if decimal_places(digits).is_none_or(|places| places > 2) {
            return Err(Refusal::invalid_value(format!("{name} has at most two decimals.")));
        }
        digits.parse().map_err(|_| Refusal::invalid_value(format!("{name} is too large.")))
    }
}

/// Counted in the text, because `Amount` would round a float's noise away and hide it.
fn decimal_places(number: &str) -> Option<i64> {
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let fraction = digits.split_once('.').map_or("", |(_, fraction)| fraction);
    i64::try_from(fraction.trim_end_matches('0').len()).ok()?.checked_sub(exponent.parse().ok()?)
}

fn mistyped(name: &str) -> Refusal {
    Refusal::new("InvalidParameter", format!("{name} has the wrong type."))
}
