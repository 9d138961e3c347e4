//! The mirror of a partner's customers and sub-resellers. It knows no credit change and no price.

mod account;
mod audit_entries;
mod customer;
mod deletion;
mod directory;
mod key_link;
mod list;
mod mirror;
mod missing;
mod notes;
mod owners;
mod problem;
mod read_one;
pub mod revisions;
mod runway;
mod set_remark;
pub mod sub_resellers;
mod sync;

use std::sync::Arc;

use access::AccessDesk;
pub use account::{Account, AccountRow};
use connections::ConnectionDesk;
pub use customer::{
    AccountStatus, Customer, Standing, Verification, all_customers, credit_in, customers_of,
};
pub use deletion::{DAYS_DATA_IS_KEPT, Deletion, DeletionWarning, deletion_warnings};
pub use directory::Directory;
pub use key_link::KeyLink;
pub use list::{CustomerFilter, CustomerQuery, CustomerSort};
pub use mirror::{CustomerRow, Source};
pub use missing::{missing_customers, note_missing};
pub use notes::{MAX_NOTE_CHARS, Note};
pub use owners::Owners;
use platform::{Area, Platform};
pub use problem::CustomerProblem;
pub use runway::{RATE_DAYS, runways};
pub use set_remark::MAX_REMARK_CHARS;
use workflow::WorkflowDesk;

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct CustomerDesk {
    pub platform: Arc<Platform>,
    pub access: Arc<AccessDesk>,
    pub connections: Arc<ConnectionDesk>,
    pub workflow: Arc<WorkflowDesk>,
    pub owners: Arc<dyn Owners>,
}
