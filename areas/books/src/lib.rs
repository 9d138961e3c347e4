//! What companies owe and have paid, and the journal of both. It knows no vendor.

pub mod accounts;
pub mod journal;
mod problem;
pub mod receivables;

use std::sync::Arc;

use access::AccessDesk;
use billing::BillingDesk;
use connections::ConnectionDesk;
use platform::{Area, Platform};
pub use problem::BooksProblem;

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct BooksDesk {
    pub platform: Arc<Platform>,
    pub access: Arc<AccessDesk>,
    pub connections: Arc<ConnectionDesk>,
    pub billing: Arc<BillingDesk>,
}
