//! The list of customers, and the page of each customer and sub-reseller.

mod credit_control;
mod customer;
mod list;
mod service;
mod sub_reseller;
mod timeline;

pub(crate) use credit_control::credit_control;
pub(crate) use timeline::timeline;
pub use timeline::timeline_line;
