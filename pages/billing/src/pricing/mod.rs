//! Price rules, extra items, and each customer's billing details.

mod describe;
mod details;
mod form;
mod list;
mod review;
mod save;

pub use describe::{describe_details, describe_price, describe_rule};
pub use details::details_panel;
pub use list::{price_panels, wanted_export};
pub(crate) use review::review;
