use jiff::Timestamp;
use serde_json::json;

use super::Partner;
use crate::{
    Result,
    record::{Decoded, Record},
    transport::Action,
};

pub(super) const POLICY_PRODUCTS: Action = Action::read("QueryPolicyProductListByCode", 5);
const PAGE_SIZE: u32 = 200;

/// A part of the catalogue that a discount policy covers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Covered {
    /// The product, sub-product, component type and component. `None` covers all at that level.
    pub levels: [Option<Coded>; 4],
    pub starts_at: Option<Timestamp>,
    pub ends_at: Option<Timestamp>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Coded {
    pub code: String,
    pub name: String,
}

impl Partner {
    pub async fn covered_by(&self, policy_code: &str) -> Result<Vec<Covered>> {
        let parameters = json!({ "PolicyCode": policy_code, "PageSize": PAGE_SIZE });
        self.pages(POLICY_PRODUCTS, parameters, "ProductList", covered).all().await
    }
}

fn covered(row: &Record) -> Decoded<Covered> {
    let levels = ["Product", "SubProduct", "ComponentType", "Component"].map(|level| {
        let [code, name] = ["Code", "Name"].map(|part| row.text(&format!("{level}{part}")));
        (code != "*").then_some(Coded { code, name })
    });
    Ok(Covered { levels, starts_at: row.time("StartDate"), ends_at: row.time("EndDate") })
}
