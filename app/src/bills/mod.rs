//! A month's bills, and one customer's lines.

mod coverage;
pub mod export;
mod lines;
mod month;
mod month_picker;
mod monthly;

pub use coverage::Spend;
pub use lines::lines;
pub use month::{latest, month};
pub use monthly::monthly_bills;
