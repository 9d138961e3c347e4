//! A partner's vouchers, or on a customer's key, that customer's own.

mod by_customer;
mod figures;
mod list;
mod of_customer;
mod table;
mod voucher;
mod words;

pub use list::list;
pub use of_customer::of_customer;
pub use voucher::voucher;
