//! The list of customers, and each one's page.

mod customer;
mod list;
mod profile;
mod remark;
mod standing;

pub use customer::customer;
pub use list::list;
pub use standing::{CustomerCell, StandingBadge};
