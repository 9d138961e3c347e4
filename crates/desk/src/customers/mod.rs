//! The mirror of a partner's customers.

mod check;
mod customer;
mod list;
pub(crate) mod mirror;
mod set_remark;

pub use customer::{AccountStatus, Customer, Standing, Verification};
pub use list::{CustomerFilter, CustomerQuery, CustomerSort};
pub use set_remark::MAX_REMARK_CHARS;
