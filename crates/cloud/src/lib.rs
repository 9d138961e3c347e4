//! Signed, paced calls to the cloud vendors. This crate knows no database and no user.
//!
//! Every failure is a [`model::VendorFailure`], whose `remedy` tells the caller what to do.
//! Reads are retried here. A write is sent once, because only its caller knows whether it may
//! be repeated.

mod clock;
mod endpoint;
mod keys;
mod pacing;
mod paging;
mod record;
pub mod tencent;
mod transport;

pub use clock::Clock;
pub use endpoint::Endpoint;
pub use keys::Keys;
pub use pacing::{Calendar, Priority};
pub use transport::Transport;

type Result<T> = std::result::Result<T, model::VendorFailure>;
