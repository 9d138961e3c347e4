use std::collections::BTreeMap;

use access::prelude::*;
use model::{CompanyId, Currency};

use super::{Account, Contact, Details, Owned, Whose};
use crate::{BillingDesk, BillingProblem, invoices::Obstacle, pricing::PriceList};

/// To be followed by conditions. It leaves out those that have been merged into another.
pub(super) const COMPANIES: &str = "SELECT companies.id, companies.name, follows_name, tax_code, price_list_id,
        price_lists.name AS price_list, details, contacts
    FROM companies LEFT JOIN price_lists ON price_lists.id = price_list_id WHERE merged_into IS NULL";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Company {
    pub id: CompanyId,
    /// No other company has it.
    pub name: String,
    /// Nobody has named it yet, so it is renamed with its account.
    pub is_named_after_account: bool,
    pub details: Details,
    /// `None` for the business's default.
    pub tax_code: Option<String>,
    pub price_list: Option<PriceList>,
    pub contacts: Vec<Contact>,
    /// Past and future ones too, by connection and then in the order of their ids.
    pub accounts: Vec<Owned>,
}

impl Company {
    /// Whom its invoices are made out to.
    pub fn legal_name(&self) -> &str {
        if self.details.legal_name.is_empty() { &self.name } else { &self.details.legal_name }
    }

    pub fn accounts_in(&self, month: Month) -> impl Iterator<Item = &Account> {
        self.accounts.iter().filter(move |one| one.includes(month)).map(|one| &one.account)
    }

    /// Those that nobody takes over later.
    pub fn lasting_accounts(&self) -> impl Iterator<Item = &Account> {
        self.accounts_in(Month::LAST)
    }

    /// That of its credit limit, unless it is given a currency of its own. A limit keeps its
    /// currency when only the home currency has changed.
    pub(crate) fn limit_currency_or(&self, home: Currency) -> Currency {
        let kept = self.details.credit_limit.filter(|_| self.details.currency.is_none());
        kept.map_or(home, |limit| limit.currency)
    }

    /// Someone who is limited to certain connections must reach every account that it ever had.
    pub fn is_visible_to(&self, actor: &Actor) -> bool {
        let is_reached = |one: &Owned| actor.reaches(one.account.row.connection_id);
        !actor.is_limited() || (!self.accounts.is_empty() && self.accounts.iter().all(is_reached))
    }

    /// What a tax invoice must say of it, and it has not been given.
    pub fn lacks(&self) -> impl Iterator<Item = Obstacle> + use<> {
        let address = self.details.address.is_empty().then_some(Obstacle::NoAddress);
        address.into_iter().chain(self.details.tax_id.is_empty().then_some(Obstacle::NoTaxId))
    }

    /// What its audit entries are found by.
    pub fn reference(id: CompanyId) -> String {
        format!("CO-{id}")
    }

    pub fn referred_to(reference: &str) -> Option<CompanyId> {
        reference.strip_prefix("CO-")?.parse().ok()
    }

    /// An entry has a connection only if all of the accounts are on it, since whoever reaches that
    /// connection may read the entry.
    pub fn entry(&self, actor: &Actor, action: Action) -> Entry {
        let mut rows = self.accounts.iter().map(|one| one.account.row);
        let first = rows.next();
        let shared =
            first.filter(|it| rows.clone().all(|row| row.connection_id == it.connection_id));
        Entry {
            connection_id: shared.map(|row| row.connection_id),
            uin: first.filter(|it| rows.all(|row| row == *it)).map(|row| row.uin),
            allocation_id: Some(Self::reference(self.id)),
            ..Entry::by(actor, action, &self.name)
        }
    }
}

impl BillingDesk {
    /// For one that has been merged, it gives the company that took it over.
    pub async fn company(&self, actor: &Actor, id: CompanyId) -> Result<Company> {
        let heir =
            sql!("SELECT merged_into FROM companies WHERE id = ? AND merged_into IS NOT NULL", id);
        visible_company(actor, heir.optional(&self.db).await?.unwrap_or(id), &self.db).await
    }

    /// Whatever the case of its letters.
    pub async fn company_named(&self, actor: &Actor, name: &str) -> Result<Company> {
        let id = sql!("SELECT id FROM companies WHERE name_key = ?", super::save::name_key(name));
        let id = id.optional(&self.db).await?;
        self.company(actor, id.ok_or(Error::not_found(BillingProblem::NoSuchCompany))?).await
    }
}

/// To someone who may not see it, it does not exist.
pub async fn visible_company<'a>(
    actor: &Actor,
    id: CompanyId,
    target: impl Into<Target<'a>>,
) -> Result<Company> {
    actor.require(Permission::Read)?;
    let company = Some(load_company(id, target).await?).filter(|one| one.is_visible_to(actor));
    company.ok_or(Error::not_found(BillingProblem::NoSuchCompany))
}

pub async fn load_company<'a>(id: CompanyId, target: impl Into<Target<'a>>) -> Result<Company> {
    let found = load_companies(id.into(), target).await?.remove(&id);
    found.ok_or(Error::not_found(BillingProblem::NoSuchCompany))
}

pub(crate) async fn load_companies<'a>(
    whose: Whose,
    target: impl Into<Target<'a>>,
) -> Result<BTreeMap<CompanyId, Company>> {
    let mut target = target.into();
    let these = sql!("AND companies.id BETWEEN ? AND ?", whose.first, whose.last);
    let all: Vec<Company> = sql!(COMPANIES).then(these).all(&mut target).await?;
    let mut all = BTreeMap::from_iter(all.into_iter().map(|one| (one.id, one)));
    add_accounts(&mut all, whose.only(), target).await?;
    Ok(all)
}

pub(super) async fn add_accounts(
    companies: &mut BTreeMap<CompanyId, Company>,
    only: Sql,
    target: Target<'_>,
) -> Result<()> {
    let mut accounts: Vec<Owned> = Owned::all().then(only).all(target).await?;
    accounts.sort_by_key(|one| (one.account.row, one.first_month));
    for owned in accounts {
        if let Some(company) = companies.get_mut(&owned.company_id) {
            company.accounts.push(owned);
        }
    }
    Ok(())
}

impl FromRow for Company {
    fn from_row(row: &Row) -> Result<Self> {
        let list = row.get::<Option<i64>>("price_list_id")?.zip(row.get("price_list")?);
        Ok(Self {
            id: row.get("id")?,
            name: row.get("name")?,
            is_named_after_account: row.is_set("follows_name")?,
            details: row.get("details")?,
            tax_code: row.get("tax_code")?,
            price_list: list.map(|(id, name)| PriceList { id, name }),
            contacts: row.get("contacts")?,
            accounts: Vec::new(),
        })
    }
}
