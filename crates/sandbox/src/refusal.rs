use crate::json::Fields;

/// The fields of a reply, without what its gateway wraps around them.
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
}
