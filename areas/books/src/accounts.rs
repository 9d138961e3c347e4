//! What the reseller's accounting system calls the accounts that the journal posts to.

use access::prelude::*;
use platform::{Marked, db::Setting, form::Form};
use serde::{Deserialize, Serialize};

use crate::BooksDesk;

const MAX_NAME_CHARS: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Account {
    Receivable,
    Revenue,
    Tax,
    Bank,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, Form)]
#[serde(default)]
pub struct AccountNames {
    pub receivable: String,
    pub revenue: String,
    pub tax: String,
    pub bank: String,
}

impl Default for AccountNames {
    fn default() -> Self {
        Self {
            receivable: "Accounts receivable".to_owned(),
            revenue: "Sales".to_owned(),
            tax: "Tax payable".to_owned(),
            bank: "Bank".to_owned(),
        }
    }
}

impl Setting for AccountNames {
    const NAME: &'static str = "books";
}

impl Marked for AccountNames {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl AccountNames {
    pub fn of(&self, account: Account) -> &str {
        match account {
            Account::Receivable => &self.receivable,
            Account::Revenue => &self.revenue,
            Account::Tax => &self.tax,
            Account::Bank => &self.bank,
        }
    }

    pub fn in_one_line(&self) -> String {
        [&self.receivable, &self.revenue, &self.tax, &self.bank].map(String::as_str).join(" · ")
    }
}

impl BooksDesk {
    pub async fn account_names(&self, actor: &Actor) -> Result<AccountNames> {
        actor.require(Permission::Read)?;
        AccountNames::load(&self.db).await
    }

    pub async fn set_account_names(&self, actor: &Actor, typed: &AccountNames) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        let mut checks = Checks::default();
        let [Some(receivable), Some(revenue), Some(tax), Some(bank)] = [
            (AccountNames::RECEIVABLE, &typed.receivable),
            (AccountNames::REVENUE, &typed.revenue),
            (AccountNames::TAX, &typed.tax),
            (AccountNames::BANK, &typed.bank),
        ]
        .map(|(field, typed)| checks.field(field, input::required_line(typed, MAX_NAME_CHARS))) else {
            return Err(checks.into_error());
        };
        let new = AccountNames { receivable, revenue, tax, bank };
        let mut tx = self.db.write().await?;
        let old = AccountNames::load(&mut tx).await?;
        if new == old {
            return Ok(());
        }
        actor.require_unchanged(&old)?;
        new.store(&mut tx).await?;
        let [old_value, new_value] = [old, new].map(|names| Some(names.in_one_line()));
        let entry = Entry { old_value, new_value, ..Entry::by(actor, Action::BooksChanged, "") };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}
