//! Who owes what, and since when.

use std::collections::BTreeMap;

use access::prelude::*;
use billing::{calendar::day_of, statements::Whose};
use jiff::civil::Date;
use model::{Cash, Currency};
use serde::{Deserialize, Serialize};
use strum::EnumCount;

use crate::BooksDesk;

/// In days past the due date.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter, strum::EnumCount)]
#[strum(serialize_all = "snake_case")]
pub enum Age {
    NotDue,
    OneMonth,
    TwoMonths,
    ThreeMonths,
    Older,
}

/// What one customer owes in one currency. Negative if we owe them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Debt {
    pub uin: Uin,
    pub name: String,
    pub balance: Cash,
    by_age: [Cash; Age::COUNT],
    pub overdue: Cash,
    /// Since the earliest unpaid statement fell due. Zero if none has.
    pub days_overdue: i32,
}

/// Its JSON is part of an alert.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Overdue {
    pub uin: Uin,
    pub name: String,
    /// One for each currency.
    pub amounts: Vec<Cash>,
    /// When the earliest fell due.
    pub due_on: Date,
}

#[derive(FromRow)]
struct Open {
    uin: Uin,
    name: String,
    due_on: Date,
    #[row(cash)]
    balance: Cash,
}

impl Age {
    fn of(days_overdue: i32) -> Self {
        match days_overdue {
            ..=0 => Self::NotDue,
            1..=30 => Self::OneMonth,
            31..=60 => Self::TwoMonths,
            61..=90 => Self::ThreeMonths,
            _ => Self::Older,
        }
    }
}

impl Debt {
    /// Never set against what is held for someone else.
    pub fn owed(&self) -> Cash {
        Cash { minor_units: self.balance.minor_units.max(0), ..self.balance }
    }

    /// What they have paid or been credited beyond their statements, as a positive amount.
    pub fn held(&self) -> Cash {
        Cash { minor_units: self.balance.negated().minor_units.max(0), ..self.balance }
    }

    pub fn aged(&self, age: Age) -> Cash {
        self.by_age[age as usize]
    }
}

impl BooksDesk {
    /// The longest overdue first. Those who owe nothing are left out.
    pub async fn debts(
        &self,
        actor: &Actor,
        connection: &str,
        only: Option<Uin>,
    ) -> Result<Vec<Debt>> {
        let whose = Whose::of(self.connections.connection(actor, connection).await?.id, only);
        let mut debts = BTreeMap::<(Uin, Currency), Debt>::new();
        for Open { uin, name, due_on, balance } in open(whose).all(&self.db).await? {
            let zero = Cash::zero(balance.currency);
            let new = Debt {
                uin,
                name,
                balance: zero,
                by_age: [zero; Age::COUNT],
                overdue: zero,
                days_overdue: 0,
            };
            let debt = debts.entry((uin, balance.currency)).or_insert(new);
            debt.balance = debt.balance.checked_add(balance)?;
            if balance.is_negative() {
                continue;
            }
            let days = (self.billing.today() - due_on).get_days();
            let age = Age::of(days);
            debt.by_age[age as usize] = debt.aged(age).checked_add(balance)?;
            if age != Age::NotDue {
                debt.overdue = debt.overdue.checked_add(balance)?;
            }
            debt.days_overdue = debt.days_overdue.max(days);
        }
        let mut debts = Vec::from_iter(debts.into_values());
        debts.sort_by_cached_key(|debt| (-debt.days_overdue, platform::text::sort_key(&debt.name)));
        Ok(debts)
    }

    pub async fn overdue(
        &self,
        actor: &Actor,
        connection: &str,
        only: Option<Uin>,
    ) -> Result<BTreeMap<Uin, Overdue>> {
        let whose = Whose::of(self.connections.connection(actor, connection).await?.id, only);
        overdue_customers(whose, self.billing.today(), &self.db).await
    }

    /// On every connection.
    pub async fn overdue_uins(&self, actor: &Actor) -> Result<Vec<Uin>> {
        actor.require(Permission::Read)?;
        sql!(
            "SELECT DISTINCT uin FROM open_balances WHERE balance > 0 AND due_on < ? AND",
            self.billing.today()
        )
        .then(actor.reaching("connection_id"))
        .all(&self.db)
        .await
    }
}

pub async fn overdue_customers<'a>(
    whose: Whose,
    today: Date,
    target: impl Into<Target<'a>>,
) -> Result<BTreeMap<Uin, Overdue>> {
    let late = open(whose).then(sql!("AND balance > 0 AND due_on < ? ORDER BY due_on", today));
    let mut all = BTreeMap::new();
    for Open { uin, name, due_on, balance } in late.all(target).await? {
        let overdue = all.entry(uin).or_insert(Overdue { uin, name, amounts: Vec::new(), due_on });
        overdue.amounts = Cash::sums(overdue.amounts.iter().copied().chain([balance]))?;
    }
    Ok(all)
}

fn open(whose: Whose) -> Sql {
    sql!("SELECT uin, name, due_on, currency, balance FROM open_balances JOIN customers USING (connection_id, uin)")
        .then(whose.only())
}

/// Rows of `connection_id` and `uin`, for the customers who have a statement past due.
pub fn overdue_accounts(now: Timestamp) -> Sql {
    sql!(
        "SELECT connection_id, uin FROM open_balances WHERE balance > 0 AND due_on < ?",
        day_of(now)
    )
}
