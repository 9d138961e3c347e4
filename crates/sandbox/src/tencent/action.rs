//! What a service's table of actions is made of.

use jiff::Timestamp;
use model::Uin;

use super::parameters::Parameters;
use crate::{Customer, Quirks, bills::Bills, books::Books, files::Files, json::Fields, keys::Role};

pub struct Service {
    pub name: &'static str,
    pub version: &'static str,
    pub actions: &'static [&'static [Action]],
}

pub struct Action {
    pub name: &'static str,
    pub per_second: usize,
    pub roles: &'static [Role],
    /// Any other is refused as unknown. The handler decides which of these it requires.
    pub parameters: &'static [&'static str],
    pub handler: fn(&mut Context<'_>, &Parameters<'_>) -> Outcome,
}

/// The part of the state that a handler may use.
pub struct Context<'a> {
    pub books: &'a mut Books,
    pub bills: &'a Bills,
    pub quirks: &'a Quirks,
    pub files: &'a mut Files,
    pub now: Timestamp,
    pub role: Role,
    pub key_holder: Option<Uin>,
    /// The sandbox's address, as the caller knows it.
    pub host: &'a str,
}

impl Context<'_> {
    /// The customer whose own key is calling.
    pub fn own_account(&self) -> Result<&Customer, Refusal> {
        self.key_holder.and_then(|uin| self.books.customer(uin)).ok_or_else(|| {
            Refusal::new("UnauthorizedOperation.UinNoAuth", "This account has no partner.")
        })
    }
}

/// The fields of `Response`, without its `RequestId`.
pub type Outcome = Result<Fields, Refusal>;

/// Codes are the vendor's. Messages are our own, and no client should depend on them.
#[derive(Debug)]
pub struct Refusal {
    pub code: String,
    pub message: String,
}

impl Refusal {
    pub fn new(code: &str, message: impl Into<String>) -> Self {
        Self { code: code.to_owned(), message: message.into() }
    }

    pub fn missing(parameter: &str) -> Self {
        Self::new("MissingParameter", format!("{parameter} is required."))
    }

    pub fn invalid_month(message: &str) -> Self {
        Self::new("InvalidParameterValue.InvalidMonth", message)
    }

    pub fn invalid_value(message: impl Into<String>) -> Self {
        Self::new("InvalidParameterValue", message)
    }
}
