//! The mirror of what the partner itself pays the vendor, before tax.

mod mirror;
mod sync;
mod tally;

pub use mirror::{Cost, mirrored_costs};
pub(crate) use mirror::{MonthCosts, replace_costs};
pub(crate) use tally::Tally;
