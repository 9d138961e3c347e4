//! The record of who did what. Entries are only ever added.

mod entry;
mod read;

pub use entry::{Action, Entry, Topic};
pub use read::{AuditFilter, Recorded};
