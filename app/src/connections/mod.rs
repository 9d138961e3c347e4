//! The vendor accounts that the desk serves.

mod export;
mod form;
mod list;
mod remove;
mod save;

pub use form::{add, edit};
pub use list::list;
pub use remove::remove;
