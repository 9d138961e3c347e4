//! What has been issued, with what is outstanding on it.

mod invoice;
mod list;
mod table;

pub use table::{invoices_panel, invoices_sheet};
