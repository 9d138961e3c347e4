//! What customers owe, and their payments.

mod account;
mod ageing;
mod fact;
mod list;
mod overdue;
mod payments;
mod record;
mod reverse;

pub use account::account;
pub use fact::billing_fact;
pub use list::{list, payments_of_month};
pub use overdue::{OverdueCustomers, OverdueMark, overdue_among, overdue_notice};
pub use payments::{export_payments, payments_panel};
pub use record::{console_reminder, record_page};
pub use reverse::reverse_page;
