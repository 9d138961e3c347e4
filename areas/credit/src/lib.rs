//! Moving credit, alone, in batches and by rule, suspending customers, and taking on new ones. It knows
//! no invoice, beyond being told who may not be topped up.

pub mod allocations;
pub mod batches;
pub mod news;
pub mod onboarding;
mod problem;
pub mod requests;
pub mod suspensions;
pub mod thresholds;
pub mod top_ups;

use std::sync::Arc;

use access::AccessDesk;
use connections::ConnectionDesk;
use customers::CustomerDesk;
use jiff::Timestamp;
use platform::{Area, Platform, db::Sql};
pub use problem::CreditProblem;
use workflow::WorkflowDesk;

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct CreditDesk {
    pub platform: Arc<Platform>,
    pub access: Arc<AccessDesk>,
    pub connections: Arc<ConnectionDesk>,
    pub workflow: Arc<WorkflowDesk>,
    pub customers: Arc<CustomerDesk>,
    /// Rows of `connection_id` and `uin`, for those who may not be topped up at that time.
    pub overdue_accounts: fn(Timestamp) -> Sql,
}
