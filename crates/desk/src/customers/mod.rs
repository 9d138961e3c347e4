//! The mirror of a partner's customers.

mod check;
mod customer;
mod list;
pub(crate) mod mirror;
mod runway;
mod set_remark;

pub use customer::{AccountStatus, Customer, Standing, Verification};
pub(crate) use customer::{all_customers, credit_in};
pub use list::{CustomerFilter, CustomerQuery, CustomerSort};
pub use runway::RATE_DAYS;
pub use set_remark::MAX_REMARK_CHARS;
