//! Companies, their prices and invoices, and margin. It calls no vendor, and names none of a vendor's types.

pub mod business;
pub mod calendar;
pub mod companies;
pub mod invoices;
pub mod margin;
pub mod moving_in;
pub mod pricing;
mod problem;
pub mod upgrade;

use std::sync::Arc;

use access::AccessDesk;
use connections::ConnectionDesk;
use customers::CustomerDesk;
use documents::FontShelf;
use platform::{Area, Platform};
pub use problem::BillingProblem;
use usage::UsageDesk;
use workflow::WorkflowDesk;

use crate::invoices::Receivables;

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct BillingDesk {
    pub platform: Arc<Platform>,
    pub access: Arc<AccessDesk>,
    pub connections: Arc<ConnectionDesk>,
    pub workflow: Arc<WorkflowDesk>,
    pub customers: Arc<CustomerDesk>,
    pub usage: Arc<UsageDesk>,
    pub fonts: FontShelf,
    pub receivables: Arc<dyn Receivables>,
}
