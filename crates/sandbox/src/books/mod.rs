//! The partner's customers and credit.

mod customer;
mod names;
mod seeding;

use std::collections::BTreeMap;

use jiff::Timestamp;
use model::{Amount, Credit, CreditPool, Uin};

pub use self::customer::{Customer, HistoryEntry};

pub const PARTNER_UIN: i64 = 100_000_424_242;
pub const CONSOLE_OPERATOR: &str = "finance@reseller.example";
pub const API_OPERATOR: &str = "Example Reseller Ltd";

pub const UNITS_PER_DOLLAR: i64 = 100_000_000;
/// The pool is a whole number of these, and at least one is left at the start.
const POOL_STEP_UNITS: i64 = 250_000 * UNITS_PER_DOLLAR;

pub struct Books {
    customers: BTreeMap<Uin, Customer>,
    pool_total: Amount,
}

impl Books {
    pub fn seeded(seed: u64, customers: usize, now: Timestamp) -> Self {
        let customers = seeding::customers(seed, customers, now)
            .map(|customer| (customer.uin, customer))
            .collect();
        let mut books = Self { customers, pool_total: Amount::ZERO };
        let steps_allocated = books.pool().allocated.units() / POOL_STEP_UNITS;
        books.pool_total = Amount::from_units((steps_allocated + 2) * POOL_STEP_UNITS);
        books
    }

    /// Oldest binding first.
    pub fn customers(&self) -> Vec<&Customer> {
        let mut customers: Vec<&Customer> = self.customers.values().collect();
        customers.sort_by_key(|customer| customer.bound_at);
        customers
    }

    pub fn customer(&self, uin: Uin) -> Option<&Customer> {
        self.customers.get(&uin)
    }

    pub fn customer_mut(&mut self, uin: Uin) -> Option<&mut Customer> {
        self.customers.get_mut(&uin)
    }

    pub fn insert(&mut self, customer: Customer) {
        self.customers.insert(customer.uin, customer);
    }

    pub fn remove(&mut self, uin: Uin) -> Option<Customer> {
        self.customers.remove(&uin)
    }

    /// Derived from the customers, so that it stays right however a test edits them.
    pub fn pool(&self) -> CreditPool {
        let allocated = self.sum(|credit| credit.total);
        let remaining = self.pool_total.units().saturating_sub(allocated.units());
        CreditPool { total: self.pool_total, allocated, remaining: Amount::from_units(remaining) }
    }

    pub fn available_to_customers(&self) -> Amount {
        self.sum(|credit| credit.available)
    }

    fn sum(&self, part: fn(Credit) -> Amount) -> Amount {
        let parts = self.customers.values().map(|customer| part(customer.credit).units());
        Amount::from_units(parts.fold(0, i64::saturating_add))
    }
}
