//! A backup is the same file for SQLite and PostgreSQL, so it also carries one into the other.

mod aftermath;
mod check;
mod confirm;
mod format;
mod load;
mod restore;
mod revocations;
mod spent;
mod take;
mod to_postgres;

pub use aftermath::Aftermath;
pub use check::Contents;
pub use confirm::TypedConfirmation;
pub use restore::{Restored, UnreadableSecrets};
pub use to_postgres::Copied;
