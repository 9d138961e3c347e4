//! The mirror of customers' bills.

mod copy;
mod coverage;
mod lines;
mod summary;

pub use cloud::tencent::partner::BillLine;
pub use coverage::Coverage;
pub use summary::{BillGroup, BillSummary, Dimension};
