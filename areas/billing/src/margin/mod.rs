//! What customers are charged, set against what the vendor charges the reseller. All is before tax.

mod costs;
mod report;
mod sales;
mod shared_plans;
mod tally;

pub(crate) use costs::AccountCosts;
pub use report::{Margin, MarginRow, Subject, UnownedCost, View};
pub use tally::Figures;
