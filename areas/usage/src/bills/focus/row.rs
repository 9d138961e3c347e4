//! A line, with what several of its columns need.

use model::{Currency, Month};
use rust_decimal::Decimal;
use tables::Value;

use super::{
    BillLine, CustomerLine, InvoiceFocus,
    charge::{Category, Charge},
    field, given,
    pricing::Pricing,
    region, service,
};

pub const VENDOR: &str = "Tencent Cloud";

pub struct Row<'a> {
    pub month: Month,
    /// `None` on the vendor's own bill to the customer.
    pub invoice: Option<&'a InvoiceFocus>,
    pub account: Option<Holder<'a>>,
    pub publisher: &'a str,
    pub line: &'a BillLine,
    pub charge: Charge,
    pub costs: Costs,
    pub pricing: Option<Pricing>,
    pub service: (&'static str, &'static str),
}

pub struct Holder<'a> {
    pub id: String,
    pub name: &'a str,
}

pub struct Costs {
    pub currency: Currency,
    pub billed: Value,
    /// After the discount and before vouchers.
    pub contracted: Value,
    pub list: Value,
}

impl Holder<'_> {
    /// Qualified, as FOCUS recommends. Readers would take bare digits for a number.
    pub fn qualified_id(&self) -> String {
        let is_digits = self.id.bytes().all(|byte| byte.is_ascii_digit());
        if is_digits { format!("uin/{}", self.id) } else { self.id.clone() }
    }

    pub fn name(&self) -> String {
        given(self.name).map_or_else(|| self.qualified_id(), str::to_owned)
    }
}

impl<'a> Row<'a> {
    pub fn of_bill(month: Month, whole: &'a CustomerLine) -> Self {
        let line = &whole.line;
        let charge = Charge::of(line, month);
        let is_priced = charge.category.is_priced();
        let before_vouchers = line.total.checked_add(line.voucher).ok().filter(|_| is_priced);
        let contracted = before_vouchers.unwrap_or(line.total);
        Self {
            month,
            invoice: None,
            account: Some(Holder { id: whole.key.uin.to_string(), name: &whole.customer_name }),
            publisher: VENDOR,
            line,
            charge,
            costs: Costs {
                currency: line.currency,
                billed: line.total.into(),
                contracted: contracted.into(),
                list: if is_priced { line.list_price } else { line.total }.into(),
            },
            pricing: is_priced.then(|| Pricing::of(line, contracted)),
            service: service::classify(line),
        }
    }

    /// Also the provider: in FOCUS, one who is not the issuer makes `BilledCost` zero.
    pub fn issuer(&self) -> &str {
        self.invoice.map_or(VENDOR, |invoice| &invoice.issuer)
    }

    pub fn payer_id(&self) -> Option<String> {
        let company = self.invoice.map(|invoice| invoice.payer_id.clone());
        company.or_else(|| self.account.as_ref().map(Holder::qualified_id))
    }

    pub fn payer_name(&self) -> Option<String> {
        let company = self.invoice.map(|invoice| invoice.payer_name.clone());
        company.or_else(|| self.account.as_ref().map(Holder::name))
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        field(self.line, name)
    }

    pub fn list_price(&self) -> Value {
        decimal(self.pricing.as_ref().and_then(|pricing| pricing.list_price))
    }

    pub fn contracted_price(&self) -> Value {
        decimal(self.pricing.as_ref().and_then(|pricing| pricing.contracted_price))
    }

    pub fn consumed(&self) -> Option<&Pricing> {
        self.pricing.as_ref().filter(|_| self.charge.category == Category::Usage)
    }

    pub fn product(&self) -> &str {
        given(&self.line.product).or(self.field("BusinessCode")).unwrap_or(VENDOR)
    }

    pub fn sub_product(&self) -> &str {
        self.field("SubProductName").unwrap_or(self.product())
    }

    fn component(&self) -> &str {
        self.field("ComponentName").unwrap_or(self.sub_product())
    }

    pub fn description(&self) -> String {
        match given(&self.line.transaction_type) {
            Some(kind) => format!("{} ({kind})", self.component()),
            None => self.component().to_owned(),
        }
    }

    pub fn resource(&self) -> Option<&str> {
        given(&self.line.instance_id)
    }

    pub fn resource_name(&self) -> Option<&str> {
        self.field("InstanceName").filter(|name| self.resource().is_some_and(|id| id != *name))
    }

    pub fn sku(&self) -> Option<&str> {
        self.pricing.as_ref().map(|_| self.field("ItemCode").unwrap_or(self.component()))
    }

    /// The vendor has no id for a price, which depends on the region and the unit.
    pub fn sku_price(&self) -> Option<String> {
        let region = given(&self.line.region).map_or("global", region::id_of);
        Some(format!("{}/{region}/{}", self.sku()?, self.pricing.as_ref()?.unit))
    }
}

/// Always with a point, or a reader that samples the first rows would settle on integers.
pub fn decimal(number: Option<Decimal>) -> Value {
    let Some(mut number) = number.map(|number| number.normalize()) else { return Value::Blank };
    number.rescale(number.scale().max(1));
    number.into()
}
