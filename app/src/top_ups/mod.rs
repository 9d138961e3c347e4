//! Automatic top-up: the rules, their form, and the switch that pauses them.

mod describe;
mod form;
mod list;

pub use describe::{RuleStatus, describe_terms};
pub use form::rule_page;
pub use list::list;
