//! What in this area can need a second person, and what their decision does to it.

mod decision;
mod need;
mod review;
mod subject;

pub(crate) use need::Ask;
pub use review::ApprovalReview;
pub use subject::{Approval, Sequel, Subject};
