//! The forms that change a company.

mod details;

pub use details::{describe_terms, details_panel};
