//! What customers owe, and their payments.

mod account;
mod ageing;
mod fact;
mod list;
mod payments;
mod record;
mod reverse;

pub use fact::billing_fact;
pub use payments::{export_payments, payments_panel};
pub use record::console_reminder;
