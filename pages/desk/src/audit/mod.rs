//! Who did what, and when.

mod describe;
mod export;
mod fields;
mod log;
mod recent;

pub use describe::headline;
pub use recent::RecentActivity;
