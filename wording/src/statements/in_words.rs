//! Statements in words.

use billing::{
    pricing::Charge,
    statements::{Content, Due, Figures, Heading, Hindrance, LineKind, Obstacle},
};
use model::Cash;

use crate::{lookup, month_name, percent, t};

/// As the customer reads it: the description, and perhaps a second line. Never the markup.
pub fn describe_line(kind: &LineKind) -> (String, Option<String>) {
    match kind {
        LineKind::Usage(priced) => (product_name(&priced.usage.product), None),
        LineKind::LateChange { priced, rate } => {
            let late = t!("line-late", month = month_name(priced.usage.month));
            (
                product_name(&priced.usage.product),
                Some(rate.map_or(late.clone(), |rate| format!("{late} · {rate}"))),
            )
        }
        LineKind::LateItem { month, item } => {
            (item.description.clone(), Some(t!("line-late", month = month_name(*month))))
        }
        LineKind::Item(item) => match item.charge {
            Charge::Flat(_) => (item.description.clone(), None),
            Charge::Percent(share) => {
                (item.description.clone(), Some(t!("price-share", percent = percent(share.abs()))))
            }
        },
        LineKind::Rounding => (t!("line-rounding"), None),
        LineKind::Credit => (t!("line-credit"), None),
        LineKind::CreditedBefore { number } => (t!("line-credited-before", number = number), None),
        LineKind::CreditCarried { number } => (t!("line-credit-carried", number = number), None),
    }
}

pub fn product_name(name: &str) -> String {
    if name.is_empty() { t!("line-other") } else { name.to_owned() }
}

/// A few words, for one customer.
pub fn describe_obstacle(obstacle: Obstacle) -> String {
    words("obstacle", obstacle, 1)
}

/// A sentence, for the month.
pub fn describe_hindrance(Hindrance { obstacle, customers }: Hindrance) -> String {
    words("hindrance", obstacle, customers)
}

fn words(group: &str, obstacle: Obstacle, customers: usize) -> String {
    let mut arguments = vec![("count", customers.into())];
    match obstacle {
        Obstacle::NoRate { from, to } => {
            arguments.extend([("from", from.to_string().into()), ("to", to.to_string().into())]);
        }
        Obstacle::UnknownCurrency { currency } => {
            arguments.push(("currency", currency.to_string().into()))
        }
        Obstacle::NoFont { script } => {
            arguments.push(("script", t!("script", name = script.replace('_', " ")).into()))
        }
        _ => {}
    }
    lookup(&format!("{group}-{}", <&str>::from(obstacle)).replace('_', "-"), arguments)
}

/// The total is the last. Without tax it is the only one.
pub fn totals(figures: &Figures) -> Vec<(String, Cash)> {
    let tax = t!("tax-at", percent = percent(figures.tax_percent));
    let all =
        [(t!("subtotal"), figures.subtotal), (tax, figures.tax), (t!("total"), figures.total)];
    all.into_iter().skip(if figures.tax_percent.is_zero() { 2 } else { 0 }).collect()
}

/// From the total down to the amount due. Empty if those are the same.
pub fn after_total(content: &Content, issued: Option<&Heading>) -> Vec<(String, Cash)> {
    let Due { before_issue, since_issue, amount, .. } = Due::of(content, issued);
    let since = since_issue.map(|since| {
        let label = match issued.and_then(|one| one.cancelled_by.as_ref()) {
            Some(number) => t!("paper-cancelled", number = number),
            None if since.is_negative() => t!("credit-taken-back"),
            None => t!("credit-since"),
        };
        (label, since.negated())
    });
    let mut rows = Vec::from_iter(before_issue.map(|used| (t!("credit-deducted"), used.negated())));
    rows.extend(since);
    if !rows.is_empty() {
        rows.push((t!("amount-due"), amount));
    }
    rows
}
