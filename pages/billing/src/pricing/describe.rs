use billing::pricing::{Basis, BillingDetails, Charge, Item, Months, Price, Pricing, Rule};
use wording::{month_name, named, percent, t};

pub fn describe_rule(rule: &Rule) -> String {
    let size = percent(rule.percent.abs());
    match (rule.basis, rule.percent.is_negative()) {
        (basis, _) if rule.percent.is_zero() => named("basis", basis),
        (Basis::CustomerPrice, false) => t!("price-customer-plus", percent = size),
        (Basis::CustomerPrice, true) => t!("price-customer-less", percent = size),
        (Basis::ListPrice, false) => t!("price-list-plus", percent = size),
        (Basis::ListPrice, true) => t!("price-list-less", percent = size),
    }
}

pub fn describe_charge(charge: Charge) -> String {
    match charge {
        Charge::Flat(cash) => cash.to_string(),
        Charge::Percent(share) => t!("price-share", percent = percent(share)),
    }
}

pub fn describe_months(Months { first, last }: Months) -> String {
    match last {
        None => t!("months-from", first = month_name(first)),
        Some(last) if last == first => t!("months-only", first = month_name(first)),
        Some(last) => t!("months-between", first = month_name(first), last = month_name(last)),
    }
}

/// What it is for, and what it charges.
pub fn subject_and_terms(pricing: &Pricing) -> (String, String) {
    match pricing {
        Pricing::Rule(rule) => {
            (rule.product.clone().unwrap_or_else(|| t!("price-all-products")), describe_rule(rule))
        }
        Pricing::Item(Item { description, charge }) => {
            (description.clone(), describe_charge(*charge))
        }
    }
}

pub fn describe_price(price: Price) -> String {
    let (subject, terms) = subject_and_terms(&price.pricing);
    format!("{subject} · {terms} · {}", describe_months(price.months))
}

pub fn describe_details(details: BillingDetails) -> String {
    let parts = [
        details.legal_name,
        details.address.replace('\n', " "),
        details.tax_id,
        t!("tax-at", percent = percent(details.tax_percent)),
        t!("details-days", count = details.payment_days),
        named("language", details.language),
        details.currency.map(|currency| currency.to_string()).unwrap_or_default(),
        details.emails,
    ];
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(" · ")
}
