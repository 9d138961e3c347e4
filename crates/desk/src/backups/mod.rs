//! A backup is the same file for SQLite and PostgreSQL, so it also carries one into the other.

mod aftermath;
mod check;
mod format;
mod hold;
mod load;
mod restore;
mod revocations;
mod spent;
mod take;
mod to_postgres;

pub use aftermath::Aftermath;
pub use check::Contents;
pub use hold::{Hold, TypedConfirmation};
pub use restore::{Restored, UnreadableSecrets};
pub(crate) use spent::refuse_spent_key;
pub use to_postgres::Copied;
