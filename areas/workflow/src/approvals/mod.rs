//! A second person's consent.
//!
//! What waits is already stored in full, and approving only lets it go on. So what is approved is
//! exactly what is sent.

mod approvable;
mod approval;
mod ask;
mod conclude;
mod decide;
mod policy;

pub use approvable::{Approvable, Approvals, Matter};
pub use approval::{Approval, Verdict};
pub use ask::{ApprovalNews, Need, Request};
pub use policy::{Policy, SecondPerson, TypedPolicy};
