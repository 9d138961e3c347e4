//! An action's own parameters, from a form or from JSON, read as strictly as each allows.

use std::{collections::BTreeMap, ops::RangeInclusive};

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{
    action::{Action, Service, Takes},
    request::Request,
};
use crate::{form::whole_number, refusal::Refusal};

/// `Language` and `SdkVersion` are not in the document, but the vendor's SDK sends them.
const COMMON: &[&str] = &[
    "Accesskey",
    "Action",
    "DryRun",
    "Format",
    "Language",
    "Region",
    "SdkVersion",
    "SecurityToken",
    "Service",
    "Signature",
    "SignatureMethod",
    "SignatureVersion",
    "Timestamp",
    "Version",
];

pub struct Parameters {
    values: BTreeMap<String, Given>,
    bad_parameter: &'static str,
}

enum Given {
    /// A form has no types, so it spells a number in digits and a list as JSON text.
    InForm(String),
    InJson(Value),
}

impl Parameters {
    pub fn read(
        request: &Request<'_>,
        service: &Service,
        action: &Action,
    ) -> Result<Self, Refusal> {
        let form =
            request.form.iter().map(|(name, text)| (name.clone(), Given::InForm(text.clone())));
        let mut parameters = Self { values: form.collect(), bad_parameter: service.bad_parameter };
        match (request.json_body(), action.takes) {
            (Some(_), Takes::Form) => return Err(parameters.invalid("Send a form.")),
            (None, Takes::Json) => return Err(parameters.invalid("Send a POST with JSON.")),
            (Some(body), _) => parameters.add_json(body)?,
            (None, _) => {}
        }
        let mut names = parameters.values.keys().map(String::as_str);
        match names.find(|name| !COMMON.contains(name) && !action.parameters.contains(name)) {
            Some(name) => Err(parameters.invalid(format!("{name} is not known."))),
            None => Ok(parameters),
        }
    }

    /// Signature 1.0 covers only the form, so the body may repeat that but not contradict it.
    fn add_json(&mut self, body: &[u8]) -> Result<(), Refusal> {
        let members: BTreeMap<String, Value> = serde_json::from_slice(body)
            .map_err(|_| self.invalid("The body is not a JSON object."))?;
        for (name, value) in members.into_iter().filter(|(_, value)| !value.is_null()) {
            if let Some(Given::InForm(text)) = self.values.get(&name)
                && value.as_str() != Some(text)
                && serde_json::from_str::<Value>(text).ok().as_ref() != Some(&value)
            {
                return Err(self.invalid(format!("{name} has two values.")));
            }
            self.values.insert(name, Given::InJson(value));
        }
        Ok(())
    }

    pub fn is_dry_run(&self) -> bool {
        match self.values.get("DryRun") {
            Some(Given::InForm(text)) => text.eq_ignore_ascii_case("true"),
            Some(Given::InJson(value)) => value.as_bool() == Some(true),
            None => false,
        }
    }

    /// An optional string, which is empty when absent.
    pub fn text(&self, name: &str) -> Result<&str, Refusal> {
        match self.values.get(name) {
            None => Ok(""),
            Some(Given::InForm(text) | Given::InJson(Value::String(text))) => Ok(text),
            Some(Given::InJson(_)) => Err(self.invalid(format!("{name} is a string."))),
        }
    }

    pub fn filled(&self, name: &str) -> Result<&str, Refusal> {
        Some(self.text(name)?).filter(|text| !text.is_empty()).ok_or_else(|| self.missing(name))
    }

    pub fn number(&self, name: &str, range: RangeInclusive<i64>) -> Result<Option<i64>, Refusal> {
        let number = match self.values.get(name) {
            None => return Ok(None),
            Some(Given::InForm(text)) => whole_number(text),
            Some(Given::InJson(value)) => value.as_i64(),
        };
        match number {
            Some(number) if range.contains(&number) => Ok(Some(number)),
            _ => Err(self.invalid(format!("{name} is no whole number, or is out of range."))),
        }
    }

    /// An optional list, which is empty when absent.
    pub fn list<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>, Refusal> {
        let items = match self.values.get(name) {
            None => return Ok(Vec::new()),
            Some(Given::InForm(text)) => serde_json::from_str(text),
            Some(Given::InJson(value)) => serde_json::from_value(value.clone()),
        };
        items.map_err(|_| self.invalid(format!("{name} is not a list of the right shape.")))
    }

    pub fn filled_list<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>, Refusal> {
        Some(self.list(name)?).filter(|items| !items.is_empty()).ok_or_else(|| self.missing(name))
    }

    pub fn missing(&self, name: &str) -> Refusal {
        self.invalid(format!("{name} is required."))
    }

    pub fn invalid(&self, message: impl Into<String>) -> Refusal {
        Refusal::new(self.bad_parameter, message)
    }
}
