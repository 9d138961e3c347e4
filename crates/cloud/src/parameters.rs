//! Shapes an action's parameters, which are written as JSON even where they leave as a form.

use std::collections::BTreeMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

/// All but the unreserved characters of RFC 3986. Signatures depend on exactly this set.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Leaves out null and empty text, which a vendor might take for a value to match or refuse.
pub(crate) fn given(mut parameters: Value) -> Value {
    if let Some(fields) = parameters.as_object_mut() {
        fields.retain(|_, value| !value.is_null() && value.as_str() != Some(""));
    }
    parameters
}

/// An id that the vendor types as a number. Any other goes as it is, for the vendor to refuse.
pub(crate) fn numeric(id: &str) -> Value {
    id.parse::<u64>().map_or_else(|_| id.into(), Value::from)
}

pub(crate) fn percent_encode(text: &str) -> String {
    utf8_percent_encode(text, ESCAPED).to_string()
}

/// Names and values, in the order in which they are signed.
#[derive(Debug, Clone, Default)]
pub(crate) struct Form(BTreeMap<String, String>);

impl Form {
    pub(crate) const CONTENT_TYPE: &str = "application/x-www-form-urlencoded";

    /// A list becomes its JSON text.
    pub(crate) fn of(parameters: &Value) -> Self {
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let fields = parameters.as_object().into_iter().flatten();
        Self(fields.map(|(name, value)| (name.clone(), text(value))).collect())
    }

    pub(crate) fn set(&mut self, name: &str, value: &str) {
        self.0.insert(name.to_owned(), value.to_owned());
    }

    pub(crate) fn encoded(&self) -> String {
        self.join(percent_encode)
    }

    pub(crate) fn unencoded(&self) -> String {
        self.join(str::to_owned)
    }

    fn join(&self, spell: fn(&str) -> String) -> String {
        let pairs = self.0.iter().map(|(name, value)| format!("{}={}", spell(name), spell(value)));
        pairs.collect::<Vec<_>>().join("&")
    }
}
