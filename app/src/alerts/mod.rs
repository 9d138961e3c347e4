//! Alerts in words, their list, and the thresholds that raise them.

mod export;
mod list;
mod thresholds;
mod wording;

pub use list::list;
pub use thresholds::{describe_thresholds, scope_name, thresholds_fact, thresholds_page};
pub use wording::{AlertWording, sentence};
