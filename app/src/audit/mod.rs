//! Who did what, and when.

mod describe;
mod log;
mod recent;

pub use log::log;
pub use recent::RecentActivity;
