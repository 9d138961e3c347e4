use billing::pricing::{Basis, Holder, Limit, Months, Price, Pricing, Rule, Step, Tiers};
use model::{Month, Percent};
use wording::{invoices::describe_charge, month_name, named, percent, t};

pub fn describe_rule(rule: &Rule) -> String {
    let usual = describe_percent(rule.basis, rule.percent);
    let Some(Tiers { kind, steps }) = &rule.tiers else { return usual };
    let steps = steps.iter().map(|Step { above, percent }| {
        t!("tier-step", amount = above.to_string(), price = describe_step(*percent))
    });
    format!("{usual}; {} ({})", Vec::from_iter(steps).join("; "), named("tier-kind", kind))
}

fn describe_percent(basis: Basis, change: Percent) -> String {
    let size = percent(change.abs());
    match (basis, change.is_negative()) {
        (basis, _) if change.is_zero() => named("basis", basis),
        (Basis::CustomerPrice, false) => t!("price-customer-plus", percent = size),
        (Basis::CustomerPrice, true) => t!("price-customer-less", percent = size),
        (Basis::ListPrice, false) => t!("price-list-plus", percent = size),
        (Basis::ListPrice, true) => t!("price-list-less", percent = size),
    }
}

fn describe_step(change: Percent) -> String {
    let size = percent(change.abs());
    if change.is_negative() {
        t!("tier-less", percent = size)
    } else {
        t!("tier-plus", percent = size)
    }
}

pub fn describe_months(Months { first, last }: Months) -> String {
    match last {
        None if first == Month::FIRST => t!("months-all"),
        Some(last) if first == Month::FIRST => t!("months-until", last = month_name(last)),
        None => t!("months-from", first = month_name(first)),
        Some(last) if last == first => t!("months-only", first = month_name(first)),
        Some(last) => t!("months-between", first = month_name(first), last = month_name(last)),
    }
}

/// As one company's page or invoice names it.
pub fn describe_holder(holder: &Holder) -> String {
    match holder {
        Holder::Everyone => t!("price-for-everyone"),
        Holder::List(list) => t!("price-of-list", name = &list.name),
        Holder::Company(_) => t!("price-own"),
    }
}

pub fn describe_limit(limit: &Limit) -> String {
    match limit {
        Limit::Connection { name, .. } => t!("price-only-connection", name = name),
        Limit::Account(account) => t!("price-only-account", name = &account.name, id = &account.id),
    }
}

/// What it is for, and what it charges.
pub fn subject_and_terms(price: &Price) -> (String, String) {
    let (subject, terms) = match &price.pricing {
        Pricing::Rule(rule) => {
            (rule.product.clone().unwrap_or_else(|| t!("price-all-products")), describe_rule(rule))
        }
        Pricing::Item(item) => (item.description.clone(), describe_charge(item)),
        Pricing::Minimum(least) => (t!("line-minimum"), least.to_string()),
    };
    let limit = price.limit.as_ref().map(|limit| format!(" · {}", describe_limit(limit)));
    (subject + &limit.unwrap_or_default(), terms)
}

pub fn describe_price(price: Price) -> String {
    let (subject, terms) = subject_and_terms(&price);
    format!("{subject} · {terms} · {}", describe_months(price.months))
}
