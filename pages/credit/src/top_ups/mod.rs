//! Automatic top-up: the rules, their form, and the switch that pauses them.

mod describe;
mod export;
mod form;
mod list;
mod review;

pub use describe::{RuleStatus, describe_terms};
pub(crate) use review::review;
pub use review::{first_top_up, rule_started};
