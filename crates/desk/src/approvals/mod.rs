//! A second person's consent to an allocation, a batch, a top-up rule or a suspension.
//!
//! What waits is already stored in full, and approving only lets it go on. So what is approved is
//! exactly what is sent.

mod approval;
mod ask;
mod conclude;
mod decide;
mod policy;
mod review;

pub use approval::{Approval, Sequel, Subject, Verdict};
pub use ask::Need;
pub(crate) use ask::{Ask, Request};
pub use policy::{Policy, SecondPerson, TypedPolicy};
pub use review::ApprovalReview;
