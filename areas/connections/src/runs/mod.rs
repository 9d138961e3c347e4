//! When each part of a connection was last read from its vendor, and how that went.

mod part;
mod run;

pub use part::{Part, SyncKind, is_recent};
pub use run::{Freshness, Progress, Run};
