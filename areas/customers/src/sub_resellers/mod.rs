//! The mirror of a distributor's sub-resellers. `credit` moves their pools.

mod mirror;
mod role;
mod sub_reseller;

pub use cloud::tencent::partner::IndirectCustomer;
pub use mirror::searched_text;
pub use role::{PartnerRole, stored_role};
pub use sub_reseller::SubReseller;
