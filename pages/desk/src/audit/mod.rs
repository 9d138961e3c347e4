//! Who did what, and when.

mod describe;
mod export;
mod fields;
mod log;
mod recent;

pub use describe::{before_and_after, headline};
pub use fields::{field_label, field_value};
pub use recent::RecentActivity;
