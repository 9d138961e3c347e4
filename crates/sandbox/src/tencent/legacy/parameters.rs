use super::codes;
use crate::{
    form::{self, Form},
    refusal::Refusal,
};

/// `RequestClient` and `Token` are not in the document, but the vendor's SDK sends them.
const COMMON: &[&str] = &[
    "Action",
    "Nonce",
    "Region",
    "RequestClient",
    "SecretId",
    "Signature",
    "SignatureMethod",
    "Timestamp",
    "Token",
];

pub struct Parameters(pub Form);

impl Parameters {
    pub fn parse(encoded: &[u8]) -> Result<Self, Refusal> {
        form::parse(&[encoded]).map(Self).ok_or_else(|| invalid("A parameter has two values."))
    }

    pub fn refuse_unknown(&self, known: &[&str]) -> Result<(), Refusal> {
        let mut names = self.0.keys().map(String::as_str);
        match names.find(|name| !COMMON.contains(name) && !known.contains(name)) {
            Some(name) => Err(invalid(format!("{name} is not known."))),
            None => Ok(()),
        }
    }

    pub fn optional(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub fn required(&self, name: &str) -> Result<&str, Refusal> {
        self.optional(name).ok_or_else(|| invalid(format!("{name} is required.")))
    }

    pub fn positive(&self, name: &str) -> Result<i64, Refusal> {
        let number = form::whole_number(self.required(name)?).filter(|number| *number > 0);
        number.ok_or_else(|| invalid(format!("{name} is a positive integer.")))
    }
}

pub fn invalid(message: impl Into<String>) -> Refusal {
    Refusal::new(codes::INVALID_PARAMETER, message)
}
