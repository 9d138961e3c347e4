//! What customers owe, and their payments.

mod ageing;
mod fact;
mod list;
mod payments;
mod record;
mod reverse;

pub use ageing::balance_stats;
pub use fact::billing_fact;
pub use payments::{export_payments, payments_panel};
pub use record::console_reminder;
