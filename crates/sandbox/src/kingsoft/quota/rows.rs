//! The fields that several actions give for a region, a product and a quota.

use crate::{
    json::{Fields, fields},
    kingsoft_account::{Product, Quota, Region},
};

/// Empty for what is global.
pub fn region(region: Option<&Region>) -> Fields {
    let (id, chinese, english) =
        region.map_or(("", "", ""), |one| (one.id, one.chinese, one.english));
    fields! { "RegionId": id, "RegionName": chinese, "RegionEnName": english }
}

pub fn product(product: &Product) -> Fields {
    fields! { "ProductCode": product.code, "ProductName": product.chinese, "ProductEnName": product.english }
}

pub fn quota(quota: &Quota) -> Fields {
    let mut row = product(quota.product);
    row.extend(fields! {
        "QuotaId": quota.id,
        "QuotaDescription": quota.description,
        "QuotaType": if quota.is_entitlement { "RightType" } else { "ResourceType" },
    });
    row
}
