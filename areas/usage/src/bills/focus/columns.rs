use jiff::Timestamp;
use model::Amount;
use rust_decimal::Decimal;
use tables::Value;

use super::{
    BillLine, CustomerLine, Focus,
    charge::{Category, Charge},
    field, given,
    pricing::Pricing,
    region, service,
};

/// Also the invoice issuer: the rows are its bill to the customer, and the reseller's invoices have
/// other prices. And the provider: in FOCUS, one who is not the issuer makes `BilledCost` zero.
const VENDOR: &str = "Tencent Cloud";

type Column = (&'static str, fn(&Row) -> Value);

pub const COLUMNS: &[Column] = &[
    ("AvailabilityZone", |row| row.field("AvailabilityZone").into()),
    ("BilledCost", |row| row.line.total.into()),
    ("BillingAccountId", |row| row.account_id().into()),
    ("BillingAccountName", |row| row.account_name().into()),
    ("BillingCurrency", |row| row.line.currency.to_string().into()),
    ("BillingPeriodEnd", |row| utc(row.focus.month.next().starts_at())),
    ("BillingPeriodStart", |row| utc(row.focus.month.starts_at())),
    ("ChargeCategory", |row| <&str>::from(row.charge.category).into()),
    ("ChargeClass", |row| row.charge.is_correction.then_some("Correction").into()),
    ("ChargeDescription", |row| row.description().into()),
    ("ChargeFrequency", |row| row.charge.frequency.into()),
    ("ChargePeriodEnd", |row| utc(row.charge.ends_at)),
    ("ChargePeriodStart", |row| utc(row.charge.starts_at)),
    ("CommitmentDiscountStatus", |_| Value::Blank),
    ("ConsumedQuantity", |row| decimal(row.consumed().map(|used| used.quantity))),
    ("ConsumedUnit", |row| row.consumed().map(|used| used.unit.as_str()).into()),
    ("ContractedCost", |row| row.contracted_cost.into()),
    ("ContractedUnitPrice", |row| row.contracted_price()),
    ("EffectiveCost", |row| row.line.total.into()),
    ("InvoiceId", |_| Value::Blank),
    ("InvoiceIssuerName", |_| VENDOR.into()),
    ("ListCost", |row| row.list_cost().into()),
    ("ListUnitPrice", |row| row.list_price()),
    ("PricingCategory", |row| row.charge.pricing_category.into()),
    ("PricingCurrency", |row| row.line.currency.to_string().into()),
    ("PricingCurrencyContractedUnitPrice", |row| row.contracted_price()),
    ("PricingCurrencyEffectiveCost", |row| row.line.total.into()),
    ("PricingCurrencyListUnitPrice", |row| row.list_price()),
    ("PricingQuantity", |row| decimal(row.pricing.as_ref().map(|it| it.quantity))),
    ("PricingUnit", |row| row.pricing.as_ref().map(|it| it.unit.as_str()).into()),
    ("ProviderName", |_| VENDOR.into()),
    ("PublisherName", |_| VENDOR.into()),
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
    ("SubAccountId", |row| row.account_id().into()),
    ("SubAccountName", |row| row.account_name().into()),
    ("Tags", |row| row.field("Tags").and_then(tags).into()),
    ("x_BillingMode", |row| given(&row.line.pay_mode).into()),
    ("x_CustomerUin", |row| row.whole.key.uin.into()),
    ("x_ProjectName", |row| given(&row.line.project).into()),
    // As bare digits it is too long for the integers that readers would take it for.
    ("x_TransactionId", |row| row.field("TransactionId").map(|id| format!("txn/{id}")).into()),
    ("x_TransactionTime", |row| row.line.settled_at.map_or(Value::Blank, utc)),
    ("x_TransactionType", |row| given(&row.line.transaction_type).into()),
    ("x_VoucherDeduction", |row| row.line.voucher.into()),
];

/// A line, with what several of its columns need.
pub struct Row<'a> {
    focus: &'a Focus,
    whole: &'a CustomerLine,
    line: &'a BillLine,
    charge: Charge,
    /// After the discount and before vouchers.
    contracted_cost: Amount,
    pricing: Option<Pricing>,
    service: (&'static str, &'static str),
}

impl<'a> Row<'a> {
    pub fn new(focus: &'a Focus, whole: &'a CustomerLine) -> Self {
        let line = &whole.line;
        let charge = Charge::of(line, focus.month);
        let is_priced = charge.category.is_priced();
        let before_vouchers = line.total.checked_add(line.voucher).ok().filter(|_| is_priced);
        let contracted_cost = before_vouchers.unwrap_or(line.total);
        let pricing = is_priced.then(|| Pricing::of(line, contracted_cost));
        Self {
            focus,
            whole,
            line,
            charge,
            contracted_cost,
            pricing,
            service: service::classify(line),
        }
    }

    fn field(&self, name: &str) -> Option<&str> {
        field(self.line, name)
    }

    /// Qualified, as FOCUS recommends. Readers would take bare digits for a number.
    fn account_id(&self) -> String {
        format!("uin/{}", self.whole.key.uin)
    }

    fn account_name(&self) -> String {
        given(&self.whole.customer_name).map_or_else(|| self.account_id(), str::to_owned)
    }

    fn list_cost(&self) -> Amount {
        if self.pricing.is_some() { self.line.list_price } else { self.line.total }
    }

    fn list_price(&self) -> Value {
        decimal(self.pricing.as_ref().and_then(|pricing| pricing.list_price))
    }

    fn contracted_price(&self) -> Value {
        decimal(self.pricing.as_ref().and_then(|pricing| pricing.contracted_price))
    }

    fn consumed(&self) -> Option<&Pricing> {
        self.pricing.as_ref().filter(|_| self.charge.category == Category::Usage)
    }

    fn product(&self) -> &str {
        given(&self.line.product).or(self.field("BusinessCode")).unwrap_or(VENDOR)
    }

    fn sub_product(&self) -> &str {
        self.field("SubProductName").unwrap_or(self.product())
    }

    fn component(&self) -> &str {
        self.field("ComponentName").unwrap_or(self.sub_product())
    }

    fn description(&self) -> String {
        match given(&self.line.transaction_type) {
            Some(kind) => format!("{} ({kind})", self.component()),
            None => self.component().to_owned(),
        }
    }

    fn resource(&self) -> Option<&str> {
        given(&self.line.instance_id)
    }

    fn resource_name(&self) -> Option<&str> {
        self.field("InstanceName").filter(|name| self.resource().is_some_and(|id| id != *name))
    }

    fn sku(&self) -> Option<&str> {
        self.pricing.as_ref().map(|_| self.field("ItemCode").unwrap_or(self.component()))
    }

    /// The vendor has no id for a price, which depends on the region and the unit.
    fn sku_price(&self) -> Option<String> {
        let region = given(&self.line.region).map_or("global", region::id_of);
        Some(format!("{}/{region}/{}", self.sku()?, self.pricing.as_ref()?.unit))
    }
}

fn utc(instant: Timestamp) -> Value {
    format!("{instant:.0}").into()
}

/// Always with a point, or a reader that samples the first rows would settle on integers.
fn decimal(number: Option<Decimal>) -> Value {
    let Some(mut number) = number.map(|number| number.normalize()) else { return Value::Blank };
    number.rescale(number.scale().max(1));
    number.into()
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
