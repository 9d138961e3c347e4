//! A partner's vouchers, or on a customer's key, that customer's own.

mod by_customer;
mod figures;
mod list;
mod of_customer;
mod table;
mod voucher;
mod words;

pub(crate) use figures::figures;
