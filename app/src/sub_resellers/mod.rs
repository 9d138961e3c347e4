//! A distributor's sub-resellers, and each one's page.

mod list;
mod sub_reseller;

pub use list::list;
pub use sub_reseller::sub_reseller;
