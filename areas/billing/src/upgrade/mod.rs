//! Brings what the first release stored up to today's shape, as far as SQL cannot.

mod companies;
mod documents;
mod recount;

pub use companies::finish_companies;
pub use recount::recount_closed_bills;
