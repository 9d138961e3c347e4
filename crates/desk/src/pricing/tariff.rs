//! A connection's prices, as stored.

use std::collections::BTreeMap;

use model::{Month, Uin};

use super::{Price, Terms};
use crate::{
    Desk, Error, Missing, Result,
    access::Actor,
    db::{FromRow, Row, Sql, Target, sql},
    statements::Whose,
};

/// The products of this many recent months are offered for a rule.
const PRODUCT_MONTHS: usize = 3;

#[derive(Clone, Default)]
pub(crate) struct Tariff(BTreeMap<Option<Uin>, Vec<Price>>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NamedPrice {
    pub price: Price,
    pub customer_name: Option<String>,
}

impl Tariff {
    pub(crate) async fn load<'a>(whose: Whose, target: impl Into<Target<'a>>) -> Result<Self> {
        let prices = sql!("SELECT price FROM prices WHERE connection_id = ?", whose.connection_id)
            .then(sql!("AND (uin IS NULL OR uin BETWEEN ? AND ?)", whose.first, whose.last))
            .then(sql!("ORDER BY id"));
        Ok(prices.all(target).await?.into_iter().fold(Self::default(), Self::with))
    }

    pub(super) fn with(mut self, price: Price) -> Self {
        self.0.entry(price.customer).or_default().push(price);
        self
    }

    pub(super) fn without(mut self, id: &str) -> Self {
        self.0.values_mut().for_each(|prices| prices.retain(|price| price.id != id));
        self
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Price> {
        self.0.values().flatten()
    }

    pub(crate) fn terms(&self, uin: Uin, month: Month) -> Terms {
        let theirs = [None, Some(uin)].into_iter().filter_map(|whose| self.0.get(&whose)).flatten();
        let mut prices =
            Vec::from_iter(theirs.filter(|price| price.months.include(month)).cloned());
        prices.sort_by_cached_key(|price| price.item().map(|item| item.description.to_lowercase()));
        Terms(prices)
    }
}

impl Desk {
    /// Those for everyone first. With `only`, those that concern that customer.
    pub async fn prices(
        &self,
        actor: &Actor,
        connection: &str,
        only: Option<Uin>,
    ) -> Result<Vec<NamedPrice>> {
        let mut prices = named_prices(self.connection(actor, connection).await?.id);
        if let Some(uin) = only {
            prices = prices.then(sql!("AND (uin IS NULL OR uin = ?)", uin));
        }
        let mut prices: Vec<NamedPrice> = prices.all(&self.db).await?;
        prices.sort_by_cached_key(|NamedPrice { price, customer_name }| {
            let product = price.rule().and_then(|rule| rule.product.clone());
            let name = customer_name.as_deref().map(crate::search::sort_key);
            (name, price.customer, product, price.months.first, price.id.clone())
        });
        Ok(prices)
    }

    pub async fn price(&self, actor: &Actor, connection: &str, id: &str) -> Result<NamedPrice> {
        let prices = named_prices(self.connection(actor, connection).await?.id);
        let found = prices.then(sql!("AND id = ?", id)).optional(&self.db).await?;
        found.ok_or(Error::NotFound(Missing::Price))
    }

    /// The month to propose for a new price: the last that closed, unless its issuing has begun.
    pub async fn first_month_to_price(&self, actor: &Actor, connection: &str) -> Result<Month> {
        let closed = Month::last_closed(self.now());
        let issued = self.month_statements(actor, connection, closed).await?;
        Ok(if issued.is_empty() { closed } else { closed.next() })
    }

    /// The current customers' UINs and names, by name.
    pub async fn billed_customers(
        &self,
        actor: &Actor,
        connection: &str,
    ) -> Result<Vec<(Uin, String)>> {
        let current = sql!(
            "SELECT uin, name FROM customers WHERE connection_id = ? AND left_at IS NULL ORDER BY sort_name, uin",
            self.connection(actor, connection).await?.id
        );
        current.all(&self.db).await
    }

    /// What any customer has been billed for lately, by name.
    pub async fn billed_products(&self, actor: &Actor, connection: &str) -> Result<Vec<String>> {
        let products = sql!(
            "SELECT DISTINCT product FROM customer_bills JOIN bill_totals USING (copy_id)
             WHERE connection_id = ? AND month >= ? AND grain = 'kind' AND product <> ''",
            self.connection(actor, connection).await?.id,
            Month::containing(self.now()).and_earlier().nth(PRODUCT_MONTHS),
        );
        let mut products: Vec<String> = products.all(&self.db).await?;
        products.sort_by_cached_key(|product| product.to_lowercase());
        Ok(products)
    }
}

fn named_prices(connection_id: i64) -> Sql {
    sql!(
        "SELECT price, name FROM prices LEFT JOIN customers USING (connection_id, uin) WHERE connection_id = ?",
        connection_id
    )
}

impl FromRow for NamedPrice {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self { price: row.get("price")?, customer_name: row.get("name")? })
    }
}
