//! Invoices in words.

use billing::{
    business::TaxCode,
    invoices::{
        Content, Due, Figures, Heading, Hindrance, Kind, Line, LineKind, Obstacle, Period, Source,
        Title,
    },
    pricing::{Charge, Item},
};
use model::Cash;

use crate::{format::month_name_of, long_date, lookup, month_name, named, percent, t};

/// As the customer reads it: the description, and perhaps a second line. Never the markup.
pub fn describe_line(Line { kind, amount }: &Line) -> (String, Option<String>) {
    let late = kind.late_month().map(|month| t!("line-late", month = month_name(month)));
    match kind {
        LineKind::Usage(priced) => (product_name(&priced.usage.product), None),
        LineKind::LateChange { priced, rate } => {
            let detail =
                late.map(|late| rate.map_or(late.clone(), |rate| format!("{late} · {rate}")));
            (product_name(&priced.usage.product), detail)
        }
        LineKind::Tiers if amount.is_negative() => (t!("line-tier-discount"), None),
        LineKind::Tiers | LineKind::LateTiers { .. } => (t!("line-tiers"), late),
        LineKind::Minimum { least } => {
            (t!("line-minimum"), Some(t!("line-made-up", amount = least.with_code())))
        }
        LineKind::LateMinimum { .. } => (t!("line-minimum"), late),
        LineKind::LateItem { item, .. } => (item.description.clone(), late),
        LineKind::Item(item) => {
            let share = match item.charge {
                Charge::Flat(_) => None,
                Charge::Percent(share) => Some(Charge::Percent(share.abs())),
            };
            (
                item.description.clone(),
                share.map(|charge| describe_charge(&Item { charge, ..item.clone() })),
            )
        }
        LineKind::Service(service) => {
            let each = format!("{} × {}", service.quantity, service.unit_price.with_code());
            let tax = (service.tax != TaxCode::default()).then(|| tax_label(&service.tax));
            let detail = Vec::from_iter([each].into_iter().chain(tax)).join(" · ");
            (service.description.clone(), Some(detail))
        }
        LineKind::Rounding => (t!("line-rounding"), None),
        LineKind::Credit => (t!("line-credit"), None),
        LineKind::CreditedBefore { number } => (t!("line-credited-before", number = number), None),
        LineKind::CreditCarried { number } => (t!("line-credit-carried", number = number), None),
    }
}

/// The same for a part of it.
pub fn describe_portion(line: &Line, source: &Source) -> (String, Option<String>) {
    let (description, detail) = describe_line(line);
    match source {
        Source::Rounding => (description, Some(t!("line-rounding"))),
        Source::Change => (description, Some(t!("line-changed-since"))),
        Source::Bill(_) | Source::Whole => (description, detail),
    }
}

pub fn describe_charge(item: &Item) -> String {
    let charge = match item.charge {
        Charge::Flat(cash) => cash.to_string(),
        Charge::Percent(share) => t!("price-share", percent = percent(share)),
    };
    let floor = item.floor.map(|floor| t!("price-at-least", amount = floor.with_code()));
    let cap = item.cap.map(|cap| t!("price-at-most", amount = cap.with_code()));
    Vec::from_iter([charge].into_iter().chain(floor).chain(cap)).join(&t!("list-comma"))
}

pub fn describe_period(Period { first, last }: Period) -> String {
    if first == last {
        return long_date(first);
    }
    if first.first_of_month() == last.first_of_month() {
        let month = month_name_of(first);
        return t!("paper-days-of-month", first = first.day(), last = last.day(), month = month);
    }
    t!("months-between", first = long_date(first), last = long_date(last))
}

pub fn title_of(kind: Kind, title: Title) -> String {
    if kind == Kind::Invoice { named("title", title) } else { named("document", kind) }
}

pub fn product_name(name: &str) -> String {
    if name.is_empty() { t!("line-other") } else { name.to_owned() }
}

/// A few words, for one company.
pub fn describe_obstacle(obstacle: Obstacle) -> String {
    words("obstacle", obstacle, 1)
}

/// A sentence, for the month.
pub fn describe_hindrance(Hindrance { obstacle, count }: Hindrance) -> String {
    words("hindrance", obstacle, count)
}

fn words(group: &str, obstacle: Obstacle, count: usize) -> String {
    let mut arguments = vec![("count", count.into())];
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

pub fn tax_label(code: &TaxCode) -> String {
    match code.label.as_str() {
        "" => t!("tax-at", percent = percent(code.percent)),
        label => t!("tax-labelled", label = label, percent = percent(code.percent)),
    }
}

/// One for each code. They add up to the tax.
pub fn taxes(figures: &Figures) -> Vec<(String, Cash)> {
    let each =
        figures.taxes.iter().filter(|tax| tax.is_shown()).map(|tax| match figures.taxes.len() {
            1 => (tax_label(&tax.code), tax.amount),
            _ => (
                t!("tax-on", tax = tax_label(&tax.code), amount = tax.base.with_code()),
                tax.amount,
            ),
        });
    each.collect()
}

/// The total is the last. Without a tax code it is the only one.
pub fn totals(figures: &Figures) -> Vec<(String, Cash)> {
    let mut rows = taxes(figures);
    if !rows.is_empty() {
        rows.insert(0, (t!("subtotal"), figures.subtotal));
    }
    rows.push((t!("total"), figures.total));
    rows
}

/// For a tax invoice in another currency than the business's: a heading with the rate, and the three figures.
pub fn in_home_currency(content: &Content) -> Option<(String, [(String, Cash); 3])> {
    let home = content.home.filter(|_| content.title == Title::TaxInvoice)?;
    let heading =
        t!("paper-in-home", currency = home.rate.to.to_string(), rate = home.rate.to_string());
    Some((
        heading,
        [(t!("subtotal"), home.subtotal), (t!("tax"), home.tax), (t!("total"), home.total)],
    ))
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
