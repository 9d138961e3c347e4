//! What customers owe on their statements, and what they have paid.

mod ageing;
mod balances;
mod payment;
mod record;

pub(crate) use ageing::overdue_customers;
pub use ageing::{Age, Debt, Overdue};
pub(crate) use balances::{Credits, rebalance};
pub use payment::{Payment, PaymentFilter};
pub use record::TypedPayment;
