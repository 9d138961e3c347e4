//! Copies one customer's month from the vendor.
//!
//! Lines have no reliable id, so they are never matched up. They are written to a draft beside the
//! copy in use, a page at a time. The draft then replaces that copy, or is added to it, in one
//! short transaction, so readers never see half a month.

mod bill;
mod catch_up;
mod check;
mod daily_spend;
mod draft;
mod payment;
mod product_tally;
mod publish;
mod read;
mod recount;
mod sweep;
mod tally;

pub use bill::Bill;
pub use read::{Depth, Reading};
pub use recount::tally_stored_products;
pub(crate) use tally::Grain;
