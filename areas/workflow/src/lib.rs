//! Approvals, alerts and their channels, and changes that must run once. It never knows what is being
//! approved or reported.

pub mod alerts;
pub mod approvals;
pub mod changes;
pub mod once;
mod problem;

use std::sync::Arc;

use access::AccessDesk;
use courier::{MailTokens, Webhooks};
use platform::{Area, Platform};
pub use problem::WorkflowProblem;

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct WorkflowDesk {
    pub platform: Arc<Platform>,
    pub access: Arc<AccessDesk>,
    pub webhooks: Webhooks,
    pub mail_tokens: MailTokens,
}
