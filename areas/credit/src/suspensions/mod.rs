//! Stopping a customer's running services, and letting them run again.
//!
//! A request is committed before it is sent, and is sent once. The vendor's call sets a status, so
//! a lost answer is settled by reading that status back.

mod request;
mod restored;
mod send;
mod suspension;

pub use request::{TypedSuspension, objection_to_status};
pub use suspension::{Suspension, suspensions};
