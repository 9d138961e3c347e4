//! What companies owe on their invoices, and what they have paid.

mod ageing;
mod balances;
mod overdue;
mod payment;
mod record;

pub use ageing::{Age, Debt};
pub use balances::OpenBalances;
pub use overdue::{Overdue, overdue_accounts, overdue_companies};
pub use payment::{Payment, PaymentFilter};
pub use record::TypedPayment;
