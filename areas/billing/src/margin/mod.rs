//! What customers are charged, set against what the vendor charges the reseller. All is before tax.

mod report;
mod sales;
mod shared_plans;
mod tally;

pub use report::{Margin, MarginRow, Subject, UnownedCost, View};
pub use tally::Figures;
