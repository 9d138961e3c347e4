//! The vendor accounts that this desk serves, and their keys.

mod add;
mod calendar;
mod change;
mod connection;
mod keys;
mod remove;
mod test;

pub use add::NewConnection;
pub(crate) use calendar::SharedCalendar;
pub use connection::{Connection, Kind};
pub use keys::TypedKeys;
pub use test::{Ability, Probe};
