//! What the reseller's own documents say of it.

mod business;
mod email_sample;
mod email_template;
mod how_to_pay;
mod logo;
mod numbering;
mod tax_codes;

pub use email_template::describe_email_templates;
pub use tax_codes::{describe_tax_code, tax_code_choices, tax_codes_panel};
