//! The mirror of what the partner itself pays the vendor, before tax.

mod mirror;
mod tally;

pub(crate) use mirror::{Cost, MonthCosts, mirrored_costs, replace_costs};
pub(crate) use tally::Tally;
