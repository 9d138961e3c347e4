//! The vendor accounts that this desk serves, and their keys.

mod add;
mod balance;
mod calendar;
mod change;
mod connection;
mod keys;
mod kind;
mod link;
mod remove;
mod test;

pub use add::NewConnection;
pub use balance::MirroredBalance;
pub(crate) use calendar::SharedCalendar;
pub use cloud::tencent::billing::Balance;
pub use connection::Connection;
pub use keys::TypedKeys;
pub use kind::{Feature, Kind};
pub use link::KeyLink;
pub use test::{Ability, Probe, Tested};
