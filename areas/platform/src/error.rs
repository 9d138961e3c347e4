//! Error policy: an operation says *what* went wrong as data, and its caller finds the words.
//! Every variant but `Internal` is safe to show to the actor. `Internal` goes to the log and to
//! the command line only. No variant ever holds a key, a password or a token.

use model::{AmountError, Cause, Permission, Problem, VendorFailure};

use crate::Outage;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Some input was not accepted. Nothing changed, and nothing reached the vendor.
    #[error("invalid input: {0:?}")]
    Invalid(Vec<FieldProblem>),
    /// The input is fine, but the state of things forbids the act. Nothing changed.
    #[error("refused: {0}")]
    Refused(Problem),
    #[error("the actor lacks the permission {0:?}")]
    Forbidden(Permission),
    #[error("not found: {0}")]
    NotFound(Problem),
    #[error(transparent)]
    Vendor(#[from] VendorFailure),
    #[error("{0:#}")]
    Internal(#[from] anyhow::Error),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FieldProblem {
    /// The name that the field has in forms and in the JSON API.
    pub field: &'static str,
    pub problem: Problem,
}

impl Error {
    pub fn invalid(field: &'static str, problem: impl Into<Problem>) -> Self {
        Self::Invalid(vec![FieldProblem { field, problem: problem.into() }])
    }

    pub fn refused(problem: impl Into<Problem>) -> Self {
        Self::Refused(problem.into())
    }

    pub fn not_found(problem: impl Into<Problem>) -> Self {
        Self::NotFound(problem.into())
    }

    /// Whether it was refused or not found for this reason.
    pub fn is(&self, problem: impl Into<Problem>) -> bool {
        let problem = problem.into();
        matches!(self, Self::Refused(found) | Self::NotFound(found) if *found == problem)
    }

    pub(crate) fn of_database(what: &str, error: &sqlx::Error) -> Self {
        let failure = anyhow::anyhow!("{what}: {error}");
        Self::Internal(Outage::behind(error).into_iter().fold(failure, anyhow::Error::context))
    }

    /// Whether a write that failed this way may still have reached the vendor.
    pub fn may_have_run(&self) -> bool {
        match self {
            Self::Vendor(failure) => failure.may_have_changed_something(),
            other => matches!(other, Self::Internal(_)),
        }
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::of_database("the database failed", &error)
    }
}

impl From<AmountError> for Error {
    fn from(error: AmountError) -> Self {
        Self::Internal(error.into())
    }
}

/// Sets the vendor's failure apart from our own.
pub fn as_answer<T>(outcome: Result<T>) -> Result<std::result::Result<T, VendorFailure>> {
    match outcome {
        Err(Error::Vendor(failure)) => Ok(Err(failure)),
        outcome => outcome.map(Ok),
    }
}

/// For a call that the desk can work without: however it fails, only what it gives is lost.
pub fn optional<T>(answer: std::result::Result<T, VendorFailure>) -> Option<T> {
    // A key is often kept from such a call on purpose.
    if let Some(failure) = answer.as_ref().err().filter(|it| it.cause != Cause::NotPermitted) {
        tracing::warn!(%failure, vendor_request_id = failure.request_id, "an optional call failed");
    }
    answer.ok()
}
