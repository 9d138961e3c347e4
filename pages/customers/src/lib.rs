//! How a customer is shown in any list, and the forms about one.

mod export;
mod find;
pub mod key_links;
mod notes;
mod overdue;
mod profile;
mod remark;
mod runway;
mod standing;
mod sub_resellers;
mod suspended;

pub use export::customer_sheet;
pub use find::{FIND, FindCustomer, find_customers};
pub use notes::notes;
pub use overdue::{OverdueCustomers, OverdueMark, overdue_among, overdue_notice};
pub use profile::{Profile, account_status};
pub use runway::{Runway, days_left};
pub use standing::{CreditMeter, CustomerCell, StandingBadge};
pub use suspended::{Suspended, SuspendedMark};
