use model::VendorFailure;
use platform::Error;
use serde::{Deserialize, Serialize};

use crate::{advice, explain, named, t, vendor_small_print};

/// A message about what just happened. Its words are final, so it can wait in the session.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notice {
    pub tone: Tone,
    pub title: String,
    pub details: Vec<String>,
    pub small_print: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Tone {
    Neutral,
    Good,
    Warning,
    Bad,
}

impl Notice {
    pub fn new(tone: Tone, title: String) -> Self {
        Self { tone, title, details: Vec::new(), small_print: None }
    }

    pub fn detail(mut self, detail: String) -> Self {
        self.details.push(detail);
        self
    }

    /// Adds what the vendor did and what to do about it.
    pub fn because(self, failure: &VendorFailure) -> Self {
        self.caused_by(failure).detail(advice(failure))
    }

    /// Adds what the vendor did, where the usual advice does not fit.
    pub fn caused_by(mut self, failure: &VendorFailure) -> Self {
        self.small_print = Some(vendor_small_print(failure));
        self.detail(named("cause", failure.cause))
    }

    /// For a failure that certainly changed nothing.
    pub fn unchanged(failure: &VendorFailure) -> Self {
        Self::new(Tone::Bad, t!("notice-unchanged")).because(failure)
    }

    /// Says why an act failed, and whether it changed anything.
    pub fn failed(error: &Error) -> Self {
        match error {
            Error::Vendor(failure) if failure.may_have_changed_something() => {
                Self::new(Tone::Warning, t!("notice-maybe-changed"))
                    .caused_by(failure)
                    .detail(t!("notice-maybe-changed-advice"))
            }
            Error::Vendor(failure) => Self::unchanged(failure),
            Error::Internal(cause) => {
                tracing::error!("{cause:#}");
                Self::new(Tone::Bad, explain(error)).detail(t!("notice-maybe-changed-advice"))
            }
            _ => Self::new(Tone::Bad, explain(error)),
        }
    }
}
