//! Where the desk may connect to, and the HTTP client that keeps to it.
//!
//! An admin types the hosts of endpoints, webhooks and the mail server. None may lead to the
//! services through which a cloud hands its machines their credentials.

mod client;
mod rule;

pub use client::{client, resolve, root_cause};
pub use rule::{OffLimits, check_host};
