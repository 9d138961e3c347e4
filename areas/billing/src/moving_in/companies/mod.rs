//! A row for each account, which names its company and may give that company's details.

mod accounts;
mod apply;
mod details;
mod export;
mod groups;
mod plan;

pub use details::YES;
pub(super) use export::records;
