//! The products that a row can name. One that is misspelt would silently price nothing.

use std::collections::BTreeMap;

use access::prelude::*;

use crate::{
    BillingProblem,
    moving_in::{directory::spelling, sheet::one_of},
    pricing::{Price, Tariff, billed_products},
};

const ALL_PRODUCTS: &str = "all|all products|全部|全部产品|所有产品";

/// With its name and its codes, as a rule holds them.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Product {
    pub(super) name: Option<String>,
    pub(super) codes: Vec<String>,
}

pub(super) struct Products {
    exact: BTreeMap<String, Product>,
    in_any_case: BTreeMap<String, Product>,
}

impl Products {
    /// Those that have been billed, and those that a rule is for already.
    pub(super) async fn load(actor: &Actor, tariff: &Tariff, tx: &mut Tx) -> Result<Self> {
        let catalogue = &tariff.catalogue;
        let named = |name: &str| Product {
            name: Some(name.to_owned()),
            codes: catalogue.codes_named(name),
        };
        let (mut labels, mut names, mut codes) = (Vec::new(), Vec::new(), Vec::new());
        for rule in tariff.all().filter_map(Price::rule) {
            let Some(name) = &rule.product else { continue };
            let own = Product { name: Some(name.clone()), codes: rule.product_codes.clone() };
            labels.extend(rule.product_codes.iter().map(|code| (code.clone(), own.clone())));
            names.push((name.clone(), named(name)));
        }
        for (code, label) in billed_products(actor, None, &mut tx.into()).await? {
            let name = catalogue.name_of(&code).unwrap_or(&code);
            names.push((name.to_owned(), named(name)));
            if catalogue.name_of(&code).is_some() {
                let product = Product { name: Some(name.to_owned()), codes: vec![code.clone()] };
                labels.push((label, product.clone()));
                codes.push((code, product));
            }
        }
        // A later one wins.
        let all = [labels, names, codes].concat();
        let in_any_case =
            all.iter().map(|(text, product)| (spelling(text), product.clone())).collect();
        Ok(Self { exact: all.into_iter().collect(), in_any_case })
    }

    pub(super) fn find(&self, text: &str) -> std::result::Result<Product, Problem> {
        let found = self.exact.get(text).or_else(|| self.in_any_case.get(&spelling(text))).cloned();
        let all = || one_of(text, &[((), ALL_PRODUCTS)]).map(|()| Product::default());
        found.or_else(all).ok_or(BillingProblem::UnknownProduct.into())
    }
}
