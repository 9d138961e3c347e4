//! The vendor accounts that this desk serves, their keys, and what each kind can do. It never knows
//! what is done with them.

mod ability;
mod activity;
mod add;
mod archive;
mod balance;
mod calendar;
mod change;
mod connection;
mod dependants;
mod identity;
mod in_use;
mod keys;
mod kind;
mod probes;
mod problem;
mod remove;
mod route;
pub mod runs;
mod test;

use std::sync::Arc;

pub use ability::Ability;
use access::AccessDesk;
pub use add::NewConnection;
pub use balance::{MirroredBalance, mirrored_balance};
pub use calendar::SharedCalendar;
pub use change::route_and_keys;
use cloud::Transport;
pub use cloud::{
    ListEnd, Listed, Observed, RootDomain, Route, Signature, Words,
    tencent::{billing::Balance, partner::Privilege},
};
pub use connection::{Connection, knowing};
pub use dependants::Dependants;
pub use identity::{current, settle_twin, table_of, unused};
pub use in_use::{obstacle, require_in_use};
pub use keys::{CONNECTION_KEYS, TypedKeys};
pub use kind::{Feature, Kind};
use platform::{Area, Platform};
pub use probes::Probe;
pub use problem::ConnectionProblem;
pub use route::{TypedRoute, describe_route};
pub use test::Tested;

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct ConnectionDesk {
    pub platform: Arc<Platform>,
    pub access: Arc<AccessDesk>,
    pub transport: Transport,
}
