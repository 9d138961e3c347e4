//! What customers have used, as the vendor bills it, and what that costs the reseller. It knows no price.

pub mod bills;
pub mod costs;
pub mod discounts;
pub mod own_bills;
mod problem;
pub mod vendor_bills;
pub mod vouchers;

use std::sync::Arc;

use access::AccessDesk;
use connections::ConnectionDesk;
use customers::CustomerDesk;
use platform::{Area, Platform};
pub use problem::UsageProblem;

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct UsageDesk {
    pub platform: Arc<Platform>,
    pub access: Arc<AccessDesk>,
    pub connections: Arc<ConnectionDesk>,
    pub customers: Arc<CustomerDesk>,
}
