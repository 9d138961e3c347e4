//! The one way in which projects, directories, quotas and tags are changed at the vendor, and in
//! which people are onboarded.
//!
//! Such an operation returns `Err` only if it sent no write. Whatever became of a write, even a
//! refusal, is in its [`Report`], item by item.

mod chosen;
mod mark;
mod one_by_one;
mod report;
mod send;

pub(crate) use chosen::{check_count, chosen};
pub use mark::Marked;
pub(crate) use one_by_one::one_by_one;
pub use report::{Failure, Report, Why};
pub(crate) use send::Change;

pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    Vec::from_iter(names.into_iter().map(String::as_str)).join(", ")
}
