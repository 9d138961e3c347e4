//! The pages of bills, costs, vouchers and discounts.

pub mod bills;
pub mod discounts;
pub mod own_bills;
pub mod vouchers;
