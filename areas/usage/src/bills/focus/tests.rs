use std::collections::BTreeMap;

use cloud::tencent::partner::OtherFields;
use model::{Currency, vendor_time};

use super::*;
use crate::bills::LineKey;

/// 4 GiB for an hour, at a tenth off and with a voucher.
fn hourly() -> BillLine {
    let other_fields = [
        ("BusinessCode", "p_cvm"),
        ("ComponentListPrice", "0.00000311"),
        ("ComponentPriceMeasurementUnit", "USD/GiB/Second"),
        ("ComponentUsage", "4"),
        ("ComponentUsageUnit", "GiB"),
        ("UsageDuration", "3600"),
        ("DurationUnit", "Second"),
        ("UsageStartTime", "2026-10-31 23:00:00"),
        ("UsageEndTime", "2026-10-31 23:59:59"),
        ("InstanceName", "web"),
        ("Tags", r#"[{"TagKey": "team", "TagValue": "云"}, {"TagKey": "old", "TagValue": ""}]"#),
    ];
    BillLine {
        settled_at: vendor_time::parse("2026-11-01 00:30:00"),
        product: "Cloud Virtual Machine".into(),
        region: "Southeast Asia (Singapore)".into(),
        project: "default".into(),
        pay_mode: "Pay-As-You-Go resources".into(),
        transaction_type: "Hourly settlement".into(),
        instance_id: "ins-1".into(),
        currency: Currency::USD,
        list_price: "0.044784".parse().unwrap(),
        voucher: "0.01".parse().unwrap(),
        total: "0.0303056".parse().unwrap(),
        other_fields: BTreeMap::from(
            other_fields.map(|(name, text)| (name.to_owned(), text.to_owned())),
        )
        .into(),
    }
}

fn costing(amount: &str, kind: &str) -> BillLine {
    let (amount, voucher) = (amount.parse().unwrap(), model::Amount::ZERO);
    BillLine {
        list_price: amount,
        total: amount,
        voucher,
        transaction_type: kind.into(),
        ..hourly()
    }
}

fn with(mut line: BillLine, name: &str, text: &str) -> BillLine {
    let usual = OtherFields::USUAL_NAMES.iter().copied().zip(line.other_fields.usual());
    let fields = usual.chain([(name, text)]).map(|(name, text)| (name.to_owned(), text.to_owned()));
    line.other_fields = BTreeMap::from_iter(fields).into();
    line
}

#[track_caller]
fn check(line: BillLine, expected: &[(&str, &str)]) {
    let key = LineKey { uin: "200000000001".parse().unwrap(), ordinal: 0 };
    let line = CustomerLine { key, customer_name: "Acme".into(), payment: None, line };
    let focus = Focus { month: "2026-11".parse().unwrap() };
    let cells = focus.row(&line).map(|value| match value {
        Value::Text(text) => text.into_owned(),
        Value::Amount(amount) => amount.to_string(),
        Value::Decimal(number) => number.to_string(),
        Value::Blank => "null".into(),
        other => panic!("{other:?}"),
    });
    let row: BTreeMap<_, _> = COLUMNS.iter().map(|(name, _)| *name).zip(cells).collect();
    let found: Vec<_> = expected.iter().map(|(name, _)| (*name, row[name].as_str())).collect();
    assert_eq!(found, expected);
}

#[test]
fn usage_is_in_utc_with_an_exclusive_end_and_prices_that_multiply_out() {
    let expected = [
        ("BillingPeriodStart", "2026-10-31T16:00:00Z"),
        ("BillingPeriodEnd", "2026-11-30T16:00:00Z"),
        ("ChargePeriodStart", "2026-10-31T15:00:00Z"),
        ("ChargePeriodEnd", "2026-10-31T16:00:00Z"),
        ("ChargeCategory", "Usage"),
        ("ChargeClass", "null"),
        ("PricingQuantity", "14400.0"),
        ("PricingUnit", "GiB-Seconds"),
        ("ListUnitPrice", "0.00000311"),
        ("ListCost", "0.044784"),
        ("ContractedUnitPrice", "0.000002799"),
        ("ContractedCost", "0.0403056"),
        ("BilledCost", "0.0303056"),
        ("InvoiceIssuerName", "Tencent Cloud"),
        ("ProviderName", "Tencent Cloud"),
        ("PublisherName", "Tencent Cloud"),
        ("RegionId", "ap-singapore"),
        ("ServiceCategory", "Compute"),
        ("Tags", r#"{"old":true,"team":"云"}"#),
    ];
    check(hourly(), &expected);
}

#[test]
fn each_kind_of_transaction_has_its_category() {
    for (kind, category, frequency) in [
        ("Spot", "Usage", "Usage-Based"),
        ("Offline product deduction", "Usage", "Usage-Based"),
        ("Purchase", "Purchase", "Recurring"),
        ("yearly/monthly subscription renewal", "Purchase", "Recurring"),
        ("Hourly RI fee", "Purchase", "Recurring"),
        ("One-off RI Fee", "Purchase", "One-Time"),
        ("Upgrade/Downgrade", "Purchase", "One-Time"),
        ("Minimum spend deduction", "Adjustment", "One-Time"),
        ("Adjustment - deduction", "Adjustment", "One-Time"),
        ("Adjustment - compensation", "Credit", "One-Time"),
    ] {
        check(costing("1", kind), &[("ChargeCategory", category), ("ChargeFrequency", frequency)]);
    }
    let credit = BillLine { transaction_type: "Adjustment - compensation".into(), ..hourly() };
    check(credit, &[("ListCost", "0.0303056"), ("ContractedCost", "0.0303056"), ("SkuId", "null")]);
}

#[test]
fn a_refund_has_a_negative_quantity_and_corrects_only_an_earlier_month() {
    let refund = costing("-0.044784", "Monthly subscription refund");
    let expected = [
        ("ChargeCategory", "Purchase"),
        ("ChargeClass", "Correction"),
        ("PricingQuantity", "-14400.0"),
        ("ListUnitPrice", "0.00000311"),
        ("ConsumedQuantity", "null"),
    ];
    check(refund.clone(), &expected);
    check(with(refund, "UsageStartTime", "2026-11-01 00:00:00"), &[("ChargeClass", "null")]);
}

#[test]
fn a_price_that_does_not_explain_the_cost_gives_way_to_the_average() {
    check(costing("7.2", "Daily settlement"), &[("ListUnitPrice", "0.0005")]);
    let by_volume =
        with(costing("2", "Daily settlement"), "ComponentPriceMeasurementUnit", "USD/GiB");
    check(
        by_volume,
        &[("PricingQuantity", "4.0"), ("PricingUnit", "GiB"), ("ListUnitPrice", "0.5")],
    );
    let unused = with(costing("3", "Daily settlement"), "ComponentUsage", "0");
    check(
        unused,
        &[("PricingQuantity", "1.0"), ("PricingUnit", "Units"), ("ListUnitPrice", "3.0")],
    );
}

#[test]
fn a_bare_line_has_nulls_and_no_placeholders() {
    let [region, instance_id] = ["", "-"].map(String::from);
    let line = BillLine {
        region,
        instance_id,
        settled_at: None,
        other_fields: OtherFields::default(),
        ..hourly()
    };
    let expected = [
        ("ChargePeriodStart", "2026-10-31T16:00:00Z"),
        ("ChargePeriodEnd", "2026-10-31T16:00:01Z"),
        ("RegionId", "null"),
        ("ResourceId", "null"),
        ("ResourceType", "null"),
        ("ServiceCategory", "Other"),
        ("SkuId", "Cloud Virtual Machine"),
        ("Tags", "null"),
    ];
    check(line, &expected);
}
