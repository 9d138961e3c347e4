//! Products, regions and quotas, which can only be read.

use super::{page, rows};
use crate::{
    json::{Fields, Json, fields},
    kingsoft::{
        action::{Action, Context, Takes},
        parameters::Parameters,
    },
    kingsoft_account::{PRODUCTS, Product, Quota, REGIONS},
    refusal::{Outcome, Refusal},
    text::admits,
};

pub const ACTIONS: &[Action] = &[
    Action::new("ListProducts", Takes::Form, &["Page", "PageSize"], list_products),
    Action::new("ListRegions", Takes::Form, &[], list_regions),
    Action::new(
        "ListProductQuotas",
        Takes::Form,
        &["ProductCode", "QuotaId", "Page", "PageSize"],
        list_quotas,
    ),
    Action::new("GetProductQuota", Takes::Form, &["ProductCode", "QuotaId"], get_quota),
];

fn list_products(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let products = PRODUCTS.iter().map(|product| {
        let (mut row, (number, chinese, english)) = (rows::product(product), product.category);
        row.extend(fields! {
            "EnFullName": product.english,
            "ProductCategoryId": number,
            "ProductCategoryName": chinese,
            "ProductCategoryEnName": english,
            "DimensionsType": dimensions_type(product),
        });
        row
    });
    Ok(fields! { "ProductInfo": page(context, parameters, "ProductList", products)? })
}

fn list_regions(_: &mut Context<'_>, _: &Parameters) -> Outcome {
    Ok(
        fields! { "Regions": Json::objects(REGIONS.iter().map(|region| rows::region(Some(region)))) },
    )
}

fn list_quotas(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let quotas = matching(parameters)?
        .map(|quota| row(quota, quota.product.places().into_iter().map(rows::region)));
    Ok(fields! { "Quotas": page(context, parameters, "QuotaList", quotas)? })
}

/// The document makes `QuotaId` optional. Without it, this gives the product's first quota.
fn get_quota(context: &mut Context<'_>, parameters: &Parameters) -> Outcome {
    let quota = matching(parameters)?
        .next()
        .ok_or_else(|| parameters.invalid("The product has no such quota."))?;
    let dimensions = context.quotas.allowances_of(quota).map(|allowance| {
        let mut dimension = rows::region(allowance.region);
        dimension.extend(fields! {
            "QuotaValue": allowance.limit,
            "QuotaUsedValue": allowance.used,
            "CreatedDate": allowance.created_at,
        });
        dimension
    });
    Ok(fields! { "Quota": row(quota, dimensions) })
}

fn matching(parameters: &Parameters) -> Result<impl Iterator<Item = &'static Quota>, Refusal> {
    let (code, id) = (parameters.filled("ProductCode")?, parameters.text("QuotaId")?);
    let product = Product::find(code)
        .ok_or_else(|| parameters.invalid(format!("There is no product {code}.")))?;
    Ok(product.quotas().filter(move |quota| admits(id, quota.id)))
}

fn row(quota: &Quota, dimensions: impl Iterator<Item = Fields>) -> Fields {
    let mut row = rows::quota(quota);
    row.extend(fields! {
        "Consumable": !quota.is_entitlement,
        "Adjustable": quota.highest.is_some(),
        "AdjustMaxLimit": quota.highest.unwrap_or(0),
        "TotalQuota": quota.default_limit,
        "DimensionsType": dimensions_type(quota.product),
        "Dimensions": Json::objects(dimensions),
    });
    row
}

fn dimensions_type(product: &Product) -> &'static str {
    if product.is_global { "GlobalType" } else { "RegionType" }
}
