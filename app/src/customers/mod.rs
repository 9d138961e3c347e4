//! The list of customers, and each one's page.

mod credit_control;
mod customer;
mod export;
mod find;
mod list;
mod notes;
mod profile;
mod remark;
mod runway;
mod service;
mod standing;
mod timeline;

pub use customer::customer;
pub use export::customer_sheet;
pub use find::{FIND, FindCustomer, find_customers};
pub use list::list;
pub use notes::new_note;
pub use runway::days_left;
pub use standing::{CreditMeter, CustomerCell, StandingBadge};
