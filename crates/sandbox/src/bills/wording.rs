//! Writes a generated charge in the vendor's fields.

use jiff::Timestamp;
use model::{Amount, vendor_time};

use super::{
    BillLine,
    charge::{Charge, HOUR_SECONDS, Period, USAGE_SCALE},
    plan::Spender,
};
use crate::{
    books::{DAY_SECONDS, PARTNER_UIN, UNITS_PER_DOLLAR},
    json::{Text, shortest},
};

pub fn line(spender: &Spender, charge: &Charge) -> BillLine {
    let (resource, quantity) = (&charge.resource, &charge.quantity);
    let product = resource.product;
    let (duration, duration_unit) = match quantity.period {
        Period::Seconds(seconds) => (seconds, "Second"),
        Period::MeteredDay => (1, "Day"),
        Period::MonthAhead => (1, "Month"),
    };
    let (used_from, used_until) = usage_span(charge);
    let settled_at = time(charge.settled_at);
    let day = settled_at.chars().filter(char::is_ascii_digit).take(8).collect::<String>();
    let owner = spender.uin;
    // 23 digits like the vendor's, which is more than any integer type in a client will hold.
    let transaction_id = format!("{day}{:06}{:09}", owner.number() % 1_000_000, charge.index);

    let fields: [(&str, Text); 36] = [
        ("Id", format!("{day}{owner}{}", charge.index).into()),
        ("PayerAccountId", PARTNER_UIN.to_string().into()),
        ("OwnerAccountId", owner.to_string().into()),
        ("OperatorAccountId", owner.to_string().into()),
        ("ProductName", product.name.into()),
        ("SubProductName", product.variant.into()),
        ("BusinessCode", format!("p_{}", product.code).into()),
        ("ProductCode", format!("sp_{}_standard", product.code).into()),
        ("ComponentCode", format!("v_{}_usage", product.code).into()),
        ("ItemCode", format!("sv_{}_usage_standard", product.code).into()),
        ("BillingMode", charge.billing_mode().into()),
        ("ProjectName", resource.project.into()),
        ("Region", resource.region.name.into()),
        ("AvailabilityZone", format!("{} Zone {}", resource.region.city, resource.zone).into()),
        ("InstanceId", format!("{}-{:x}", product.instance_prefix, resource.id).into()),
        ("InstanceName", format!("{}-{:02}", product.instance_role, resource.number).into()),
        ("TransactionType", charge.transaction_type.into()),
        ("TransactionId", transaction_id.into()),
        ("TransactionTime", settled_at.into()),
        ("UsageStartTime", time(used_from).into()),
        ("UsageEndTime", time(used_until - 1).into()),
        ("ComponentType", product.component.into()),
        ("ComponentName", format!("{}-{}", product.variant, product.component).into()),
        ("ComponentListPrice", shortest(quantity.list_price).into()),
        ("ComponentPriceMeasurementUnit", format!("USD/{}/{duration_unit}", product.unit).into()),
        ("ComponentUsage", fraction(quantity.usage, USAGE_SCALE).into()),
        ("ComponentUsageUnit", product.unit.into()),
        ("UsageDuration", duration.to_string().into()),
        ("DurationUnit", duration_unit.into()),
        ("Currency", "USD".into()),
        ("OriginalCost", shortest(charge.original).into()),
        // The vendor has abandoned this field, so a client that trusts it must go wrong here too.
        ("DiscountRate", "1".into()),
        ("CustomerDiscountRate", fraction(spender.price_percent, 100).into()),
        ("TotalAmountAfterDiscount", shortest(charge.discounted).into()),
        ("VoucherDeduction", shortest(charge.voucher).into()),
        ("TotalCost", shortest(charge.total_cost()).into()),
    ];
    BillLine::from_fields(fields)
}

/// Subscriptions are paid ahead. The rest is settled after the hour in which it ended.
fn usage_span(charge: &Charge) -> (i64, i64) {
    let last_hour = charge.settled_at - charge.settled_at % HOUR_SECONDS;
    match charge.quantity.period {
        Period::Seconds(seconds) => (last_hour - seconds, last_hour),
        Period::MeteredDay => (last_hour - DAY_SECONDS, last_hour),
        Period::MonthAhead => (charge.settled_at, charge.settled_at + 30 * DAY_SECONDS),
    }
}

fn time(second: i64) -> String {
    Timestamp::from_second(second).map(vendor_time::format).unwrap_or_default()
}

fn fraction(numerator: i64, power_of_ten: i64) -> String {
    shortest(Amount::from_units(numerator * (UNITS_PER_DOLLAR / power_of_ten)))
}
