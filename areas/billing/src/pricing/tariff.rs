//! Prices as they are stored.

use std::collections::BTreeMap;

use access::prelude::*;
use model::CompanyId;
use platform::text::sort_key;

use super::{Catalogue, Holder, Price, Terms};
use crate::{
    BillingDesk, BillingProblem,
    companies::{Whose, seeing},
};

const PRICES: &str = "SELECT price, price_lists.name AS list_name, companies.name AS company_name FROM prices
    LEFT JOIN price_lists ON price_lists.id = prices.price_list_id LEFT JOIN companies ON companies.id = company_id";

/// Those of some companies, of every list and for everyone.
#[derive(Clone)]
pub(crate) struct Tariff {
    prices: BTreeMap<(Option<CompanyId>, Option<i64>), Vec<Price>>,
    lists: BTreeMap<CompanyId, i64>,
    pub(crate) catalogue: Catalogue,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NamedPrice {
    pub price: Price,
    pub company_name: Option<String>,
}

impl Tariff {
    pub(crate) async fn load<'a>(whose: Whose, target: impl Into<Target<'a>>) -> Result<Self> {
        let mut target = target.into();
        let catalogue = Catalogue::load(&mut target).await?;
        let lists = sql!(
            "SELECT id, price_list_id FROM companies WHERE id BETWEEN ? AND ? AND price_list_id IS NOT NULL",
            whose.first,
            whose.last
        );
        let lists = lists.all::<(CompanyId, i64)>(&mut target).await?.into_iter().collect();
        let prices =
            sql!(PRICES).then(sql!("WHERE company_id IS NULL UNION ALL")).then(sql!(PRICES));
        let mut prices: Vec<NamedPrice> = prices.then(whose.only()).all(target).await?;
        prices.sort_by(|one, other| one.price.id.cmp(&other.price.id));
        let empty = Self { prices: BTreeMap::new(), lists, catalogue };
        Ok(prices.into_iter().map(|one| one.price).fold(empty, Self::with))
    }

    pub(crate) fn with(mut self, price: Price) -> Self {
        self.prices.entry(price.holder.ids()).or_default().push(price);
        self
    }

    pub(crate) fn without(mut self, id: &str) -> Self {
        self.prices.values_mut().for_each(|prices| prices.retain(|price| price.id != id));
        self
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Price> {
        self.prices.values().flatten()
    }

    pub(crate) fn held_by(&self, holder: &Holder) -> &[Price] {
        self.prices.get(&holder.ids()).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn terms(&self, company: CompanyId, month: Month) -> Terms {
        let list = self.lists.get(&company).map(|&list| (None, Some(list)));
        let holders = [Some((None, None)), list, Some((Some(company), None))].into_iter().flatten();
        let theirs = holders.filter_map(|holder| self.prices.get(&holder)).flatten();
        let mut prices =
            Vec::from_iter(theirs.filter(|price| price.months.include(month)).cloned());
        prices.sort_by_cached_key(|price| price.item().map(|item| item.description.to_lowercase()));
        self.terms_of(prices)
    }

    /// Such as those that an invoice has frozen.
    pub(crate) fn terms_of(&self, prices: Vec<Price>) -> Terms {
        Terms(prices.into_iter().map(|price| price.coded(&self.catalogue)).collect())
    }
}

impl BillingDesk {
    /// Those for everyone, then the lists', then companies' own. With `only`, those that concern that company.
    pub async fn prices(&self, actor: &Actor, only: Option<CompanyId>) -> Result<Vec<NamedPrice>> {
        actor.require(Permission::Read)?;
        let mut prices = visible_prices(actor);
        if let Some(id) = only {
            let list = self.company(actor, id).await?.price_list.map(|list| list.id);
            prices = prices.then(sql!(
                "AND (company_id = ? OR company_id IS NULL AND (prices.price_list_id IS NULL OR prices.price_list_id = ?))",
                id,
                list
            ));
        }
        let mut prices: Vec<NamedPrice> = prices.all(&self.db).await?;
        prices.sort_by_cached_key(|NamedPrice { price, company_name }| {
            let list = if let Holder::List(list) = &price.holder { Some(&list.name) } else { None };
            let names = [company_name.as_ref(), list].map(|name| name.map(|name| sort_key(name)));
            let product = price.rule().and_then(|rule| rule.product.clone());
            (names, product, price.months.first, price.id.clone())
        });
        Ok(prices)
    }

    pub async fn price(&self, actor: &Actor, id: &str) -> Result<NamedPrice> {
        actor.require(Permission::Read)?;
        let found = find_price(actor, id, &self.db).await?;
        let found = found.ok_or(Error::not_found(BillingProblem::NoSuchPrice))?;
        Ok(NamedPrice { price: found.price.coded(&Catalogue::load(&self.db).await?), ..found })
    }
}

pub(super) async fn find_price<'a>(
    actor: &Actor,
    id: &str,
    target: impl Into<Target<'a>>,
) -> Result<Option<NamedPrice>> {
    visible_prices(actor).then(sql!("AND prices.id = ?", id)).optional(target).await
}

pub(crate) async fn own_prices<'a>(
    id: CompanyId,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Price>> {
    sql!("SELECT price FROM prices WHERE company_id = ? ORDER BY id", id).all(target).await
}

fn visible_prices(actor: &Actor) -> Sql {
    sql!(PRICES)
        .then(sql!("WHERE (company_id IS NULL OR"))
        .then(seeing(actor, "company_id"))
        .then(sql!(") AND (connection_id IS NULL OR"))
        .then(actor.reaching("connection_id"))
        .then(sql!(")"))
}

impl FromRow for NamedPrice {
    fn from_row(row: &Row) -> Result<Self> {
        let mut price: Price = row.get("price")?;
        if let Holder::List(list) = &mut price.holder {
            list.name = row.get("list_name")?;
        }
        Ok(Self { price, company_name: row.get("company_name")? })
    }
}
