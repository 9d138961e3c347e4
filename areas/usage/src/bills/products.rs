//! A product is known by its code, since the vendor renames them. A name stands in where a line or
//! a rule has no code.

use std::collections::BTreeMap;

use access::prelude::*;

/// All that a connection's bills have shown.
#[derive(Debug, Clone, Default)]
pub struct Products {
    /// In the order in which they were first seen under that name.
    codes_by_name: BTreeMap<String, Vec<String>>,
    latest_names: BTreeMap<String, (Month, String)>,
}

#[derive(FromRow)]
struct Named {
    code: String,
    name: String,
    last_month: Month,
}

impl Products {
    pub async fn load<'a>(connection_id: i64, target: impl Into<Target<'a>>) -> Result<Self> {
        let all = sql!(
            "SELECT * FROM product_names WHERE connection_id = ? ORDER BY learnt_at, code, name",
            connection_id
        );
        let mut products = Self::default();
        for Named { code, name, last_month } in all.all(target).await? {
            products.codes_by_name.entry(name.clone()).or_default().push(code.clone());
            if products.latest_names.get(&code).is_none_or(|(month, _)| *month <= last_month) {
                products.latest_names.insert(code, (last_month, name));
            }
        }
        Ok(products)
    }

    /// Every code that has had this name.
    pub fn codes_named(&self, name: &str) -> &[String] {
        self.codes_by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The code, or without one the first that had the name. Blank if there is none.
    pub fn code_of<'a>(&'a self, code: &'a str, name: &str) -> &'a str {
        self.codes_named(name).first().filter(|_| code.is_empty()).map_or(code, String::as_str)
    }

    pub fn name_of(&self, code: &str) -> Option<&str> {
        self.latest_names.get(code).map(|(_, name)| name.as_str())
    }

    /// The same for one product under all its names, and different for two that share one.
    pub fn label(&self, code: &str, name: &str) -> String {
        let code = self.code_of(if self.name_of(code).is_some() { code } else { "" }, name);
        let Some(latest) = self.name_of(code) else { return name.to_owned() };
        let namesakes =
            self.codes_named(latest).iter().filter(|one| self.name_of(one) == Some(latest));
        if namesakes.count() > 1 { format!("{latest} ({code})") } else { latest.to_owned() }
    }

    pub fn codes(&self) -> impl Iterator<Item = &str> {
        self.latest_names.keys().map(String::as_str)
    }
}
