//! The record of who did what. Entries are only ever added.

mod action;
mod chain;
mod entry;
mod read;
mod verify;

pub use action::{Action, Outcome, Topic};
pub use chain::{AUDIT_CHAIN, refold};
pub use entry::Entry;
pub use read::{AuditFilter, Recorded, entries};
pub use verify::{Anchor, Breach, Intact};
