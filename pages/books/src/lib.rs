//! The pages of issued invoices, what is owed on them, and payments.

mod account_names;
pub mod invoices;
pub mod journal;
pub mod receivables;
