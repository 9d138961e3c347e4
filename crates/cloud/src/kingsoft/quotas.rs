use serde_json::json;

use super::{Body, Kingsoft, QUOTAS};
use crate::{
    Listed, Result, Words,
    quotas::Quota,
    record::{Decoded, Record},
    transport::Action,
};

const PRODUCTS: Action = Action::read("ListProducts", 5);
const REGIONS: Action = Action::read("ListRegions", 5);
const OF_PRODUCT: Action = Action::read("ListProductQuotas", 5);
const DETAIL: Action = Action::read("GetProductQuota", 5);

impl Kingsoft {
    /// Those that have quotas.
    pub async fn products(&self) -> Result<Vec<Listed>> {
        let client = self.client(QUOTAS, Body::Form);
        let pages = client.pages(PRODUCTS, json!({}), "ProductInfo.ProductList", Listed::product);
        pages.all_distinct(|product| product.code.clone()).await
    }

    pub async fn regions(&self) -> Result<Vec<Listed>> {
        let reply = self.client(QUOTAS, Body::Form).call(REGIONS, &json!({})).await?;
        reply.rows("Regions", Listed::region)
    }

    /// Each with its default limit, and neither a region nor its use.
    pub async fn quotas(&self, product_code: &str) -> Result<Vec<Quota>> {
        let client = self.client(QUOTAS, Body::Form);
        let parameters = json!({ "ProductCode": product_code });
        let pages = client.pages(OF_PRODUCT, parameters, "Quotas.QuotaList", default_quota);
        pages.all_distinct(|quota| quota.key.clone()).await
    }

    /// The account's limit and use in each region, or once for a quota that has no regions.
    pub async fn quota_by_region(&self, product_code: &str, key: &str) -> Result<Vec<Quota>> {
        let parameters = json!({ "ProductCode": product_code, "QuotaId": key });
        let reply = self.client(QUOTAS, Body::Form).call(DETAIL, &parameters).await?;
        reply.decode(|fields| by_region(&fields.required_object("Quota")?))
    }
}

pub(super) fn is_entitlement(row: &Record) -> bool {
    row.text("QuotaType") == "RightType"
}

fn default_quota(row: &Record) -> Decoded<Quota> {
    let is_adjustable = row.flag("Adjustable") == Some(true);
    Ok(Quota {
        key: row.required_text("QuotaId")?,
        name: row.text("QuotaDescription"),
        product_code: row.text("ProductCode"),
        product_name: Words::of_product(row),
        limit: row.integer("TotalQuota"),
        is_entitlement: is_entitlement(row),
        is_adjustable,
        highest: row.integer("AdjustMaxLimit").filter(|_| is_adjustable),
        ..Quota::default()
    })
}

fn by_region(row: &Record) -> Decoded<Vec<Quota>> {
    let (default, dimensions) = (default_quota(row)?, row.list("Dimensions")?);
    if dimensions.is_empty() {
        return Ok(vec![default]);
    }
    let is_counted = row.flag("Consumable") != Some(false);
    let is_global = row.text("DimensionsType") == "GlobalType";
    let in_dimension = |dimension: &Record| {
        let mut quota = Quota {
            limit: dimension.integer("QuotaValue"),
            used: dimension.integer("QuotaUsedValue").filter(|_| is_counted),
            ..default.clone()
        };
        // An application for a global quota must name no region, even if its dimension does.
        if !is_global {
            quota.region_id = dimension.text("RegionId");
            quota.region_name = Words::of_region(dimension);
        }
        quota
    };
    Ok(dimensions.iter().map(in_dimension).collect())
}
