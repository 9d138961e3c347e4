//! Price rules, extra items, and each customer's billing details.

mod describe;
mod details;
mod form;
mod list;
mod review;
mod save;

pub use describe::{describe_details, describe_price, describe_rule, percent};
pub use details::{details_page, details_panel};
pub use form::{add, edit};
pub use list::{list, price_panels, wanted_export};
