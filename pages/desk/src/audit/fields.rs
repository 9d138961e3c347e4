//! The details of a company or of the business, as an audit entry holds them: a JSON object of fields.

use std::collections::BTreeMap;

use serde_json::Value;
use wording::{named, or_dash, t};

pub fn describe_fields(fields: BTreeMap<String, Value>) -> String {
    let each = fields.into_iter().map(|(name, value)| {
        let value = match value {
            Value::Null => String::new(),
            Value::String(text) => field_value(&name, &text),
            other => other.to_string(),
        };
        t!("letter-figure", label = field_label(&name), value = or_dash(value))
    });
    Vec::from_iter(each).join(" · ")
}

pub fn field_value(name: &str, text: &str) -> String {
    match (name, text) {
        ("prepaid" | "tax_registered", "true") => t!("yes"),
        ("prepaid" | "tax_registered", "false") => t!("no"),
        ("language", "en" | "zh-CN") => named("language", text),
        _ => text.replace('\n', " "),
    }
}

pub fn field_label(name: &str) -> String {
    match name {
        "name" => t!("name"),
        "legal_name" => t!("details-name"),
        "address" => t!("details-address"),
        "tax_id" => t!("tax-id"),
        "tax_code" => t!("tax-code"),
        "tax_percent" => t!("details-tax-percent"),
        "months_to_pay" => t!("details-months-to-pay"),
        "payment_days" => t!("details-payment-days"),
        "language" => t!("details-language"),
        "currency" => t!("details-currency"),
        "emails" => t!("details-emails"),
        "po_number" => t!("po-number"),
        "owner" => t!("company-owner"),
        "price_list" => t!("price-list"),
        "prepaid" => t!("details-prepaid"),
        "credit_limit" => t!("details-credit-limit"),
        "home_currency" => t!("home-currency"),
        "tax_registered" => t!("tax-registered"),
        "default_tax_code" => t!("default-tax-code"),
        _ => name.to_owned(),
    }
}
