//! The columns that a line can be shown and exported with.

use std::{borrow::Cow, sync::LazyLock};

use cloud::tencent::partner::OtherFields;
use jiff::Timestamp;
use model::{Amount, vendor_time};
use strum::{EnumProperty, IntoEnumIterator};

use super::{CustomerLine, Payment};

/// In the order of an export. Those with a `key` are kept as the vendor's text, under that name.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
    strum::EnumProperty,
)]
#[strum(serialize_all = "snake_case")]
pub enum Field {
    SettledAt,
    Customer,
    Uin,
    Product,
    #[strum(props(key = "SubProductName"))]
    SubProduct,
    #[strum(props(key = "ComponentType"))]
    ComponentType,
    #[strum(props(key = "ComponentName"))]
    Component,
    Instance,
    #[strum(props(key = "InstanceName"))]
    InstanceName,
    Region,
    #[strum(props(key = "AvailabilityZone"))]
    Zone,
    Project,
    PayMode,
    TransactionType,
    #[strum(props(key = "TransactionId"))]
    TransactionId,
    Payment,
    #[strum(props(key = "UsageStartTime"))]
    UsedFrom,
    #[strum(props(key = "UsageEndTime"))]
    UsedUntil,
    #[strum(props(key = "ComponentUsage"))]
    Usage,
    #[strum(props(key = "ComponentUsageUnit"))]
    UsageUnit,
    #[strum(props(key = "UsageDuration"))]
    Duration,
    #[strum(props(key = "DurationUnit"))]
    DurationUnit,
    #[strum(props(key = "ComponentListPrice"))]
    UnitPrice,
    #[strum(props(key = "ComponentPriceMeasurementUnit"))]
    PriceUnit,
    #[strum(props(key = "CustomerDiscountRate"))]
    DiscountRate,
    Currency,
    ListPrice,
    Discount,
    #[strum(props(key = "TotalAmountAfterDiscount"))]
    AfterDiscount,
    Voucher,
    Net,
    #[strum(props(key = "BusinessCode"))]
    ProductCode,
    #[strum(props(key = "ProductCode"))]
    SubProductCode,
    #[strum(props(key = "ComponentCode"))]
    ComponentTypeCode,
    #[strum(props(key = "ItemCode"))]
    ComponentCode,
    #[strum(props(key = "PayerAccountId"))]
    Payer,
    #[strum(props(key = "OwnerAccountId"))]
    Owner,
    #[strum(props(key = "OperatorAccountId"))]
    Operator,
    #[strum(props(key = "Id"))]
    LineId,
    /// The vendor no longer fills it in truly.
    #[strum(props(key = "DiscountRate"))]
    OldDiscountRate,
    /// Whatever else the vendor sent, as `Name: value`.
    Other,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FieldValue<'a> {
    Text(Cow<'a, str>),
    /// In the line's currency.
    Amount(Amount),
    /// A plain decimal, with all the digits that the vendor gave.
    Number(&'a str),
    Time(Timestamp),
    Payment(Payment),
    Blank,
}

impl Field {
    pub fn is_amount(self) -> bool {
        matches!(
            self,
            Self::ListPrice | Self::Discount | Self::AfterDiscount | Self::Voucher | Self::Net
        )
    }

    pub fn is_number(self) -> bool {
        use Field::*;
        self.is_amount()
            || matches!(self, Usage | Duration | UnitPrice | DiscountRate | OldDiscountRate)
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::SettledAt | Self::UsedFrom | Self::UsedUntil)
    }

    /// What does not read as the field's type is given as text, and so is not lost.
    pub fn value(self, row: &CustomerLine) -> FieldValue<'_> {
        let line = &row.line;
        match self {
            Self::SettledAt => line.settled_at.map_or(FieldValue::Blank, FieldValue::Time),
            Self::Customer => text(&row.customer_name),
            Self::Uin => FieldValue::Text(row.key.uin.to_string().into()),
            Self::Product => text(&line.product),
            Self::Instance => text(&line.instance_id),
            Self::Region => text(&line.region),
            Self::Project => text(&line.project),
            Self::PayMode => text(&line.pay_mode),
            Self::TransactionType => text(&line.transaction_type),
            Self::Payment => row.payment.map_or(FieldValue::Blank, FieldValue::Payment),
            Self::Currency => FieldValue::Text(line.currency.to_string().into()),
            Self::ListPrice => FieldValue::Amount(line.list_price),
            Self::Discount => discount(line.list_price, line.voucher, line.total)
                .map_or(FieldValue::Blank, FieldValue::Amount),
            Self::Voucher => FieldValue::Amount(line.voucher),
            Self::Net => FieldValue::Amount(line.total),
            Self::Other => text(unlisted_fields(row)),
            _ => {
                let given = self.place().map_or("", |place| line.other_fields.at(place));
                self.typed(given).unwrap_or_else(|| text(given))
            }
        }
    }

    /// Among the usual fields. Worked out once, since an export asks 25 million times.
    fn place(self) -> Option<usize> {
        static PLACES: LazyLock<Vec<Option<usize>>> = LazyLock::new(|| {
            let place = |key| OtherFields::USUAL_NAMES.iter().position(|&name| name == key);
            Field::iter().map(|field| field.get_str("key").and_then(place)).collect()
        });
        PLACES[self as usize]
    }

    fn typed(self, given: &str) -> Option<FieldValue<'_>> {
        if given.is_empty() {
            None
        } else if self.is_time() {
            vendor_time::parse(given).map(FieldValue::Time)
        } else if self.is_amount() {
            given.parse().ok().map(FieldValue::Amount)
        } else {
            (self.is_number() && is_decimal(given)).then_some(FieldValue::Number(given))
        }
    }
}

/// What is left of the list price, so that list price less discount and vouchers is always the net.
pub(super) fn discount(
    list_price: Amount,
    voucher: Amount,
    net: Amount,
) -> Result<Amount, model::AmountError> {
    list_price.checked_sub(voucher)?.checked_sub(net)
}

fn text<'a>(given: impl Into<Cow<'a, str>>) -> FieldValue<'a> {
    let given = given.into();
    if given.is_empty() { FieldValue::Blank } else { FieldValue::Text(given) }
}

fn is_decimal(given: &str) -> bool {
    let mut parts = given.strip_prefix('-').unwrap_or(given).splitn(2, '.');
    parts.all(|digits| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

fn unlisted_fields(row: &CustomerLine) -> String {
    static UNLISTED_USUAL: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let is_listed = |name: &&str| Field::iter().any(|field| field.get_str("key") == Some(name));
        OtherFields::USUAL_NAMES.iter().copied().filter(|name| !is_listed(name)).collect()
    });
    let fields = &row.line.other_fields;
    let names = UNLISTED_USUAL.iter().copied().chain(fields.unusual().keys().map(String::as_str));
    let mut given = Vec::from_iter(names.filter_map(|name| Some((name, fields.get(name)?))));
    given.sort_unstable();
    given.dedup();
    given.into_iter().fold(String::with_capacity(64), |all, (name, text)| {
        let separator = if all.is_empty() { "" } else { "; " };
        all + separator + name + ": " + text
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_is_a_usual_field() {
        for field in Field::iter() {
            let name = field.place().map(|place| OtherFields::USUAL_NAMES[place]);
            assert_eq!(name, field.get_str("key"));
        }
    }
}
