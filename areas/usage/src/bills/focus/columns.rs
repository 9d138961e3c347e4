use jiff::Timestamp;
use tables::Value;

use super::{
    given, region,
    row::{Holder, Row, decimal},
};

pub type Column = (&'static str, fn(&Row) -> Value);

pub const COLUMNS: &[Column] = &[
    ("AvailabilityZone", |row| row.field("AvailabilityZone").into()),
    ("BilledCost", |row| row.costs.billed.clone()),
    ("BillingAccountId", |row| row.payer_id().into()),
    ("BillingAccountName", |row| row.payer_name().into()),
    ("BillingCurrency", |row| row.costs.currency.to_string().into()),
    ("BillingPeriodEnd", |row| utc(row.month.next().starts_at())),
    ("BillingPeriodStart", |row| utc(row.month.starts_at())),
    ("ChargeCategory", |row| <&str>::from(row.charge.category).into()),
    ("ChargeClass", |row| row.charge.is_correction.then_some("Correction").into()),
    ("ChargeDescription", |row| row.description().into()),
    ("ChargeFrequency", |row| row.charge.frequency.into()),
    ("ChargePeriodEnd", |row| utc(row.charge.ends_at)),
    ("ChargePeriodStart", |row| utc(row.charge.starts_at)),
    ("CommitmentDiscountStatus", |_| Value::Blank),
    ("ConsumedQuantity", |row| decimal(row.consumed().map(|used| used.quantity))),
    ("ConsumedUnit", |row| row.consumed().map(|used| used.unit.as_str()).into()),
    ("ContractedCost", |row| row.costs.contracted.clone()),
    ("ContractedUnitPrice", |row| row.contracted_price()),
    ("EffectiveCost", |row| row.costs.billed.clone()),
    ("InvoiceId", |row| row.invoice.map(|invoice| invoice.number.as_str()).into()),
    ("InvoiceIssuerName", |row| row.issuer().into()),
    ("ListCost", |row| row.costs.list.clone()),
    ("ListUnitPrice", |row| row.list_price()),
    ("PricingCategory", |row| row.charge.pricing_category.into()),
    ("PricingCurrency", |row| row.costs.currency.to_string().into()),
    ("PricingCurrencyContractedUnitPrice", |row| row.contracted_price()),
    ("PricingCurrencyEffectiveCost", |row| row.costs.billed.clone()),
    ("PricingCurrencyListUnitPrice", |row| row.list_price()),
    ("PricingQuantity", |row| decimal(row.pricing.as_ref().map(|it| it.quantity))),
    ("PricingUnit", |row| row.pricing.as_ref().map(|it| it.unit.as_str()).into()),
    ("ProviderName", |row| row.issuer().into()),
    ("PublisherName", |row| row.publisher.into()),
    ("RegionId", |row| given(&row.line.region).map(region::id_of).into()),
    ("RegionName", |row| given(&row.line.region).into()),
    ("ResourceId", |row| row.resource().into()),
    ("ResourceName", |row| row.resource_name().into()),
    ("ResourceType", |row| row.resource().map(|_| row.sub_product()).into()),
    ("ServiceCategory", |row| row.service.0.into()),
    ("ServiceName", |row| row.product().into()),
    ("ServiceSubcategory", |row| row.service.1.into()),
    ("SkuId", |row| row.sku().into()),
    ("SkuMeter", |row| row.sku().map(|sku| row.field("ComponentType").unwrap_or(sku)).into()),
    ("SkuPriceDetails", |_| Value::Blank),
    ("SkuPriceId", |row| row.sku_price().into()),
    ("SubAccountId", |row| row.account.as_ref().map(Holder::qualified_id).into()),
    ("SubAccountName", |row| row.account.as_ref().map(Holder::name).into()),
    ("Tags", |row| row.field("Tags").and_then(tags).into()),
    ("x_BillingMode", |row| given(&row.line.pay_mode).into()),
    ("x_CustomerUin", |row| row.account.as_ref().map(|account| account.id.as_str()).into()),
    ("x_ProjectName", |row| given(&row.line.project).into()),
    // As bare digits it is too long for the integers that readers would take it for.
    ("x_TransactionId", |row| row.field("TransactionId").map(|id| format!("txn/{id}")).into()),
    ("x_TransactionTime", |row| row.line.settled_at.map_or(Value::Blank, utc)),
    ("x_TransactionType", |row| given(&row.line.transaction_type).into()),
    ("x_VoucherDeduction", |row| row.line.voucher.into()),
];

fn utc(instant: Timestamp) -> Value {
    format!("{instant:.0}").into()
}

/// From the vendor's list of pairs to a JSON object.
fn tags(listed: &str) -> Option<String> {
    let pairs: Vec<serde_json::Value> = serde_json::from_str(listed).ok()?;
    let pairs = pairs.iter().filter_map(|pair| {
        let value =
            pair.get("TagValue").and_then(|value| value.as_str()).filter(|text| !text.is_empty());
        // FOCUS gives `true` to a tag that has no value.
        Some((pair.get("TagKey")?.as_str()?.to_owned(), value.map_or(true.into(), Into::into)))
    });
    let object = serde_json::Map::from_iter(pairs);
    (!object.is_empty()).then(|| serde_json::Value::Object(object).to_string())
}
