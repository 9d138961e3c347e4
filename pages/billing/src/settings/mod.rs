//! What the reseller's own documents say of it.

mod business;
mod how_to_pay;
mod logo;
mod numbering;
mod tax_codes;

pub use tax_codes::{describe_tax_code, tax_code_choices, tax_codes_panel};
