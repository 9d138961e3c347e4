//! The forms that change a company.

mod add;
mod contacts;
mod details;
mod find;

pub use contacts::contacts_panel;
pub use details::{describe_terms, details_panel};
pub use find::{about, accounts_in_brief, find_company};
