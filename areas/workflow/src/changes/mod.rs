//! The one way in which projects, directories, quotas and tags are changed at the vendor, and in
//! which people are onboarded.
//!
//! Such an operation returns `Err` only if it sent no write. Whatever became of a write, even a
//! refusal, is in its [`Report`], item by item.

mod chosen;
mod in_turn;
mod one_by_one;
mod report;
mod send;

pub use chosen::{check_count, chosen};
pub use one_by_one::one_by_one;
pub use report::{Failure, Report, Why};
pub use send::Change;

pub fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    Vec::from_iter(names.into_iter().map(String::as_str)).join(", ")
}
