//! The partner's customers, sub-resellers and credit.

mod accounts;
mod customer;
mod names;
mod seeding;
mod sub_reseller;

use std::collections::BTreeMap;

use jiff::Timestamp;
use model::{Amount, Credit, CreditPool, Uin};

use self::accounts::Accounts;
pub use self::{
    accounts::Account,
    customer::{Customer, HistoryEntry},
    sub_reseller::{IndirectCustomer, SubReseller},
};
use crate::Options;

pub const PARTNER_UIN: i64 = 100_000_424_242;
pub const CONSOLE_OPERATOR: &str = "finance@reseller.example";
pub const API_OPERATOR: &str = "Example Reseller Ltd";

pub const DAY_SECONDS: i64 = 24 * 60 * 60;
pub const UNITS_PER_DOLLAR: i64 = 100_000_000;
/// The pool is a whole number of these, and at least one is left at the start.
const POOL_STEP_UNITS: i64 = 250_000 * UNITS_PER_DOLLAR;

pub struct Books {
    customers: BTreeMap<Uin, Customer>,
    sub_resellers: BTreeMap<Uin, SubReseller>,
    /// Fixed at the start, so it outlasts the last sub-reseller.
    pub is_distributor: bool,
    accounts: Accounts,
    pool_total: Amount,
}

impl Books {
    pub fn seeded(options: &Options, now: Timestamp) -> Self {
        let &Options { seed, customers, sub_resellers, .. } = options;
        let mut accounts = Accounts::after_customers(seed, customers);
        let customers = seeding::customers(seed, customers, now)
            .map(|customer| (customer.uin, customer))
            .collect();
        let is_distributor = sub_resellers > 0;
        let sub_resellers = sub_reseller::seeded(seed, sub_resellers, &mut accounts, now)
            .map(|sub_reseller| (sub_reseller.uin, sub_reseller))
            .collect();
        let mut books =
            Self { customers, sub_resellers, is_distributor, accounts, pool_total: Amount::ZERO };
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

    /// Oldest binding first.
    pub fn sub_resellers(&self) -> Vec<&SubReseller> {
        let mut sub_resellers: Vec<&SubReseller> = self.sub_resellers.values().collect();
        sub_resellers.sort_by_key(|sub_reseller| sub_reseller.bound_at);
        sub_resellers
    }

    pub fn sub_reseller_mut(&mut self, uin: Uin) -> Option<&mut SubReseller> {
        self.sub_resellers.get_mut(&uin)
    }

    pub fn insert_sub_reseller(&mut self, sub_reseller: SubReseller) {
        self.sub_resellers.insert(sub_reseller.uin, sub_reseller);
    }

    pub fn remove_sub_reseller(&mut self, uin: Uin) -> Option<SubReseller> {
        self.sub_resellers.remove(&uin)
    }

    /// A new account with made-up details, bound to nobody yet.
    pub fn open_account(&mut self) -> Option<Account> {
        self.accounts.next()
    }

    /// Of the partner and everyone bound to it.
    pub fn emails(&self) -> impl Iterator<Item = &str> {
        let customers = self.customers.values().map(|customer| customer.email.as_str());
        let sub_resellers = self.sub_resellers.values().map(|one| one.email.as_str());
        customers.chain(sub_resellers).chain([CONSOLE_OPERATOR])
    }

    /// Derived from those who hold credit, so that it stays right however a test edits them.
    pub fn pool(&self) -> CreditPool {
        let allocated = self.handed_out().total;
        let remaining = self.pool_total.units().saturating_sub(allocated.units());
        CreditPool { total: self.pool_total, allocated, remaining: Amount::from_units(remaining) }
    }

    pub fn customers_credit(&self) -> Credit {
        combined(self.customers.values().map(|customer| customer.credit))
    }

    /// The credit of customers and sub-resellers together.
    pub fn handed_out(&self) -> Credit {
        let pools = self.sub_resellers.values().map(|sub_reseller| sub_reseller.credit);
        combined(pools.chain([self.customers_credit()]))
    }
}

/// Saturates, because a test may set any amount.
pub fn sum(amounts: impl IntoIterator<Item = Amount>) -> Amount {
    Amount::from_units(amounts.into_iter().map(Amount::units).fold(0, i64::saturating_add))
}

fn combined(credits: impl Iterator<Item = Credit> + Clone) -> Credit {
    Credit {
        total: sum(credits.clone().map(|credit| credit.total)),
        available: sum(credits.map(|credit| credit.available)),
    }
}
