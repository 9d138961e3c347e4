//! A connection's prices, as stored.

use std::collections::BTreeMap;

use access::prelude::*;
use usage::bills::Products;

use super::{Price, Terms};
use crate::{BillingDesk, BillingProblem, statements::Whose};

#[derive(Clone)]
pub(crate) struct Tariff {
    prices: BTreeMap<Option<Uin>, Vec<Price>>,
    pub(crate) products: Products,
}

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct NamedPrice {
    pub price: Price,
    #[row(from = "name")]
    pub customer_name: Option<String>,
}

impl Tariff {
    pub(crate) async fn load<'a>(whose: Whose, target: impl Into<Target<'a>>) -> Result<Self> {
        let mut target = target.into();
        let products = Products::load(whose.connection_id, &mut target).await?;
        let prices = sql!(
            "SELECT price, id FROM prices WHERE connection_id = ? AND uin IS NULL
             UNION ALL SELECT price, id FROM prices",
            whose.connection_id
        );
        let prices = prices.then(whose.only()).then(sql!("ORDER BY id")).all(target).await?;
        Ok(prices.into_iter().fold(Self { prices: BTreeMap::new(), products }, Self::with))
    }

    pub(super) fn with(mut self, price: Price) -> Self {
        self.prices.entry(price.customer).or_default().push(price);
        self
    }

    pub(super) fn without(mut self, id: &str) -> Self {
        self.prices.values_mut().for_each(|prices| prices.retain(|price| price.id != id));
        self
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Price> {
        self.prices.values().flatten()
    }

    pub(crate) fn terms(&self, uin: Uin, month: Month) -> Terms {
        let theirs =
            [None, Some(uin)].into_iter().filter_map(|whose| self.prices.get(&whose)).flatten();
        let mut prices =
            Vec::from_iter(theirs.filter(|price| price.months.include(month)).cloned());
        prices.sort_by_cached_key(|price| price.item().map(|item| item.description.to_lowercase()));
        self.terms_of(prices)
    }

    /// Such as those that a statement has frozen.
    pub(crate) fn terms_of(&self, prices: Vec<Price>) -> Terms {
        Terms(prices.into_iter().map(|price| price.coded(&self.products)).collect())
    }
}

impl BillingDesk {
    /// Those for everyone first. With `only`, those that concern that customer.
    pub async fn prices(
        &self,
        actor: &Actor,
        connection: &str,
        only: Option<Uin>,
    ) -> Result<Vec<NamedPrice>> {
        let mut prices = named_prices(self.connections.connection(actor, connection).await?.id);
        if let Some(uin) = only {
            prices = prices.then(sql!("AND (uin IS NULL OR uin = ?)", uin));
        }
        let mut prices: Vec<NamedPrice> = prices.all(&self.db).await?;
        prices.sort_by_cached_key(|NamedPrice { price, customer_name }| {
            let product = price.rule().and_then(|rule| rule.product.clone());
            let name = customer_name.as_deref().map(platform::text::sort_key);
            (name, price.customer, product, price.months.first, price.id.clone())
        });
        Ok(prices)
    }

    pub async fn price(&self, actor: &Actor, connection: &str, id: &str) -> Result<NamedPrice> {
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let found =
            named_prices(connection_id).then(sql!("AND id = ?", id)).optional(&self.db).await?;
        let found: NamedPrice = found.ok_or(Error::not_found(BillingProblem::NoSuchPrice))?;
        let products = Products::load(connection_id, &self.db).await?;
        Ok(NamedPrice { price: found.price.coded(&products), ..found })
    }
}

fn named_prices(connection_id: i64) -> Sql {
    sql!(
        "SELECT price, name FROM prices LEFT JOIN customers USING (connection_id, uin) WHERE connection_id = ?",
        connection_id
    )
}
