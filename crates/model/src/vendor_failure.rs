use serde::{Deserialize, Serialize};

/// A vendor call that did not give a usable answer. It holds no key, so it is safe to show and store.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{action} failed ({cause:?}): {message}")]
pub struct VendorFailure {
    pub action: String,
    pub cause: Cause,
    /// The vendor's error code.
    pub code: Option<String>,
    /// The vendor's words, or ours when it gave none.
    pub message: String,
    /// What the vendor's support asks for.
    pub request_id: Option<String>,
    /// The call only asked for something, so whatever became of it, it changed nothing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub only_read: bool,
}

/// What went wrong, in the terms in which it is explained to a person.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "kebab-case")]
pub enum Cause {
    /// No connection was made.
    Unreachable,
    Throttled,
    WrongKey,
    WrongClock,
    /// The stored key cannot be decrypted, so nothing was sent.
    KeyUnreadable,
    /// The key is not of the account whose customers the connection holds, so it is not used.
    OtherAccount,
    /// Another connection serves the same account, so this one is not used.
    Twin,
    Archived,
    NotPermitted,
    /// The vendor understood the request and said no.
    Refused,
    /// The request left, and no whole reply came back in time.
    NoReply,
    /// The vendor reported a fault of its own.
    VendorFault,
    UnreadableReply,
}

/// What the caller should do about a failure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// It certainly did not run, and may work in a moment.
    TryAgain,
    /// It certainly did not run, and no call will until an administrator steps in.
    FixSetup,
    /// The vendor decided against it. Asking again changes nothing.
    GiveUp,
    /// It may have run. A read can be repeated; a write must be looked up, never resent.
    FindOut,
}

impl VendorFailure {
    /// A failure that the vendor did not put into words.
    pub fn new(action: &str, cause: Cause, message: impl Into<String>) -> Self {
        Self {
            action: action.to_owned(),
            cause,
            code: None,
            message: message.into(),
            request_id: None,
            only_read: false,
        }
    }

    pub fn may_have_changed_something(&self) -> bool {
        !self.only_read && self.remedy() == Remedy::FindOut
    }

    pub const fn remedy(&self) -> Remedy {
        match self.cause {
            Cause::Unreachable | Cause::Throttled => Remedy::TryAgain,
            Cause::WrongKey | Cause::WrongClock | Cause::KeyUnreadable => Remedy::FixSetup,
            Cause::OtherAccount | Cause::Twin | Cause::Archived => Remedy::FixSetup,
            Cause::NotPermitted | Cause::Refused => Remedy::GiveUp,
            Cause::NoReply | Cause::VendorFault | Cause::UnreadableReply => Remedy::FindOut,
        }
    }
}
