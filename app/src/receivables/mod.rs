//! What customers owe, and their payments.

mod account;
mod ageing;
mod list;
mod overdue;
mod overview;
mod payments;
mod record;
mod reverse;

pub use account::account;
pub use list::{list, payments_of_month};
pub use overdue::{OverdueCustomers, OverdueMark, overdue_among, overdue_notice};
pub use overview::{billing_fact, close_panel};
pub use payments::{export_payments, payments_panel};
pub use record::{console_reminder, record_page};
pub use reverse::reverse_page;
