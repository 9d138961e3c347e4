//! Who owes what, and since when.

use std::collections::BTreeMap;

use access::prelude::*;
use billing::companies::{Whose, seeing};
use jiff::civil::Date;
use model::{Cash, CompanyId, Currency};
use strum::EnumCount;

use crate::BooksDesk;

pub(super) const OPEN: &str = "SELECT company_id, name, due_on, currency, balance FROM open_balances JOIN companies ON id = company_id";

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

/// What one company owes in one currency. Negative if we owe them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Debt {
    pub company_id: CompanyId,
    pub name: String,
    pub balance: Cash,
    by_age: [Cash; Age::COUNT],
    pub overdue: Cash,
    /// Since the earliest unpaid invoice fell due. Zero if none has.
    pub days_overdue: i32,
}

#[derive(FromRow)]
pub(super) struct Open {
    pub(super) company_id: CompanyId,
    pub(super) name: String,
    pub(super) due_on: Date,
    #[row(cash)]
    pub(super) balance: Cash,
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

    /// What they have paid or been credited beyond their invoices, as a positive amount.
    pub fn held(&self) -> Cash {
        Cash { minor_units: self.balance.negated().minor_units.max(0), ..self.balance }
    }

    pub fn aged(&self, age: Age) -> Cash {
        self.by_age[age as usize]
    }
}

impl BooksDesk {
    /// The longest overdue first. Those who owe nothing are left out.
    pub async fn debts(&self, actor: &Actor, only: Option<CompanyId>) -> Result<Vec<Debt>> {
        actor.require(Permission::Read)?;
        let open = sql!(OPEN)
            .then(Whose::of(only).only())
            .then(sql!("AND"))
            .then(seeing(actor, "company_id"));
        let mut debts = BTreeMap::<(CompanyId, Currency), Debt>::new();
        for Open { company_id, name, due_on, balance } in open.all(&self.db).await? {
            let zero = Cash::zero(balance.currency);
            let new = Debt {
                company_id,
                name,
                balance: zero,
                by_age: [zero; Age::COUNT],
                overdue: zero,
                days_overdue: 0,
            };
            let debt = debts.entry((company_id, balance.currency)).or_insert(new);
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
}
