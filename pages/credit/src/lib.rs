//! The pages for moving credit, approving it, suspending customers and taking on new ones.

pub mod allocations;
pub mod approvals;
pub mod attention;
pub mod batches;
pub mod onboarding;
pub mod suspensions;
pub mod thresholds;
pub mod top_ups;
