//! What customers owe on their statements, and what they have paid.

mod ageing;
mod balances;
mod payment;
mod record;

pub use ageing::{Age, Debt, Overdue, overdue_accounts, overdue_customers};
pub use balances::OpenBalances;
pub use payment::{Payment, PaymentFilter};
pub use record::TypedPayment;
