//! Who is past due. Every account that such a company now owns is flagged.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use billing::{
    calendar::day_of,
    companies::{Whose, seeing},
};
use jiff::civil::Date;
use model::{Cash, CompanyId};
use serde::{Deserialize, Serialize};

use super::ageing::{OPEN, Open};
use crate::BooksDesk;

/// Its JSON is part of an alert.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Overdue {
    #[serde(rename = "company")]
    pub company_id: CompanyId,
    pub name: String,
    /// One for each currency.
    pub amounts: Vec<Cash>,
    /// When the earliest fell due.
    pub due_on: Date,
}

impl BooksDesk {
    /// By account. Where the actor may not see the company's money, all that they are told is `None`.
    pub async fn overdue(
        &self,
        actor: &Actor,
        connection: &str,
        only: Option<Uin>,
    ) -> Result<BTreeMap<Uin, Option<Overdue>>> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let accounts =
            sql!("SELECT uin, company_id FROM (").then(overdue_accounts(self.now())).then(sql!(
                ") AS overdue WHERE connection_id = ? AND uin = COALESCE(?, uin)",
                connection_id,
                only
            ));
        let accounts: Vec<(Uin, CompanyId)> = accounts.all(&self.db).await?;
        let Some(&(_, first)) = accounts.first() else { return Ok(BTreeMap::new()) };
        let whose = Whose::of(only.map(|_| first));
        let mut companies = overdue_companies(whose, self.billing.today(), &self.db).await?;
        if actor.is_limited() {
            let seen = sql!("SELECT id FROM companies WHERE").then(seeing(actor, "id"));
            let seen = BTreeSet::<CompanyId>::from_iter(seen.all(&self.db).await?);
            companies.retain(|id, _| seen.contains(id));
        }
        Ok(accounts.into_iter().map(|(uin, id)| (uin, companies.get(&id).cloned())).collect())
    }

    /// On every connection.
    pub async fn overdue_uins(&self, actor: &Actor) -> Result<Vec<Uin>> {
        actor.require(Permission::Read)?;
        let all = sql!("SELECT DISTINCT uin FROM (").then(overdue_accounts(self.now()));
        all.then(sql!(") AS overdue WHERE"))
            .then(actor.reaching("connection_id"))
            .all(&self.db)
            .await
    }
}

pub async fn overdue_companies<'a>(
    whose: Whose,
    today: Date,
    target: impl Into<Target<'a>>,
) -> Result<BTreeMap<CompanyId, Overdue>> {
    let late = sql!(OPEN)
        .then(whose.only())
        .then(sql!("AND balance > 0 AND due_on < ? ORDER BY due_on", today));
    let mut all = BTreeMap::new();
    for Open { company_id, name, due_on, balance } in late.all(target).await? {
        let overdue = all.entry(company_id).or_insert(Overdue {
            company_id,
            name,
            amounts: Vec::new(),
            due_on,
        });
        overdue.amounts = Cash::sums(overdue.amounts.iter().copied().chain([balance]))?;
    }
    Ok(all)
}

/// Rows of `company_id`, `connection_id` and `uin`, for the accounts whose company has an invoice past due.
pub fn overdue_accounts(now: Timestamp) -> Sql {
    sql!(
        "SELECT company_id, connection_id, uin FROM company_accounts WHERE ? BETWEEN first_month AND last_month
             AND company_id IN (SELECT company_id FROM open_balances WHERE balance > 0 AND due_on < ?)",
        Month::of(day_of(now)),
        day_of(now)
    )
}
