//! The record of who did what. Entries are only ever added.

mod action;
mod chain;
mod entry;
mod read;
mod verify;

pub use action::{Action, Outcome, Topic};
pub(crate) use chain::refold;
pub use entry::Entry;
pub(crate) use read::entries;
pub use read::{AuditFilter, Recorded};
pub use verify::{Anchor, Breach, Intact};
