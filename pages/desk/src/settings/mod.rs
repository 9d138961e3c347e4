//! What an admin sets for the whole installation.

mod export;
mod page;
mod restore;

pub use export::channel_sheet;
pub use restore::restore_reminder;
