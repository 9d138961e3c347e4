//! Price lists, and the rules, items and minimums of any holder.

mod describe;
mod fields;
mod form;
mod list;
mod price_lists;
mod review;
mod save;
mod table;

pub(crate) use describe::describe_months;
pub use describe::{describe_holder, describe_price, describe_rule};
pub(crate) use review::below_cost;
pub use table::{prices_panel, wanted_export};
