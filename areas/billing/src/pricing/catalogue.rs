use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use usage::bills::Products;

use super::Usage;

/// The products of every connection. A line is known by its own connection's, and a rule by all.
#[derive(Debug, Clone, Default)]
pub(crate) struct Catalogue {
    by_connection: BTreeMap<i64, Products>,
    none: Products,
}

impl Catalogue {
    pub(crate) async fn load<'a>(target: impl Into<Target<'a>>) -> Result<Self> {
        Self::of_connections(sql!("1 = 1"), &mut target.into()).await
    }

    pub(crate) async fn seen_by(actor: &Actor, target: &mut Target<'_>) -> Result<Self> {
        Self::of_connections(actor.reaching("connection_id"), target).await
    }

    async fn of_connections(condition: Sql, target: &mut Target<'_>) -> Result<Self> {
        let ids = sql!("SELECT DISTINCT connection_id FROM product_names WHERE").then(condition);
        let mut all = Self::default();
        for id in ids.all(&mut *target).await? {
            all.by_connection.insert(id, Products::load(id, &mut *target).await?);
        }
        Ok(all)
    }

    pub(crate) fn on(&self, connection_id: i64) -> &Products {
        self.by_connection.get(&connection_id).unwrap_or(&self.none)
    }

    pub(crate) fn label(&self, usage: &Usage) -> String {
        self.on(usage.account.connection_id).label(&usage.product_code, &usage.product)
    }

    /// Every code that has had this name.
    pub(crate) fn codes_named(&self, name: &str) -> Vec<String> {
        let codes = self.by_connection.values().flat_map(|products| products.codes_named(name));
        BTreeSet::from_iter(codes).into_iter().cloned().collect()
    }

    pub(crate) fn name_of(&self, code: &str) -> Option<&str> {
        self.by_connection.values().find_map(|products| products.name_of(code))
    }

    /// Each code once, with its label.
    pub(crate) fn labels(&self) -> BTreeMap<String, String> {
        let each = self.by_connection.values().flat_map(|products| {
            products.codes().map(|code| (code.to_owned(), products.label(code, "")))
        });
        each.collect()
    }
}
