//! Accounts at the vendor beyond the customers that a sandbox starts with.

use model::Uin;

use super::names;
use crate::dice::Dice;

/// Above the UIN of any seeded customer.
const FIRST_UIN: i64 = 202_000_000_000;
const UINS_PER_ACCOUNT: i64 = 997;

#[derive(Debug, Clone)]
pub struct Account {
    pub uin: Uin,
    pub name: String,
    pub email: String,
    pub phone: String,
}

/// Fictional accounts in rising order of UIN, sharing no name with each other or a customer.
pub struct Accounts {
    seed: u64,
    names_taken: usize,
    opened: i64,
}

impl Accounts {
    pub fn after_customers(seed: u64, customers: usize) -> Self {
        Self { seed, names_taken: customers, opened: 0 }
    }
}

impl Iterator for Accounts {
    type Item = Account;

    fn next(&mut self) -> Option<Account> {
        let mut dice = Dice::new(self.seed, "account", &[self.opened]);
        let uin = FIRST_UIN + self.opened * UINS_PER_ACCOUNT + dice.roll(1..=UINS_PER_ACCOUNT);
        let company = names::company(self.seed, self.names_taken);
        self.names_taken += 1;
        self.opened += 1;
        Some(Account {
            uin: Uin::new(uin).ok()?,
            name: company.name,
            email: format!("cloud@{}", company.domain),
            phone: names::phone(&mut dice),
        })
    }
}
