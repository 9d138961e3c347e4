//! Statements in words.

use billing::{
    pricing::Charge,
    statements::{Heading, Hindrance, Kind, LineKind, Obstacle},
};
use jiff::civil::Date;
use model::{Month, Uin};

use crate::{
    pricing::percent,
    text::{lookup, month_name, named, t},
    ui::Link,
    urls,
    web::Tone,
};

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

pub fn status_of(heading: &Heading, today: Date) -> (Tone, String) {
    let Heading { balance, total, .. } = *heading;
    match () {
        () if heading.kind == Kind::CreditNote => (Tone::Neutral, named("document", heading.kind)),
        () if heading.cancelled_by.is_some() => (Tone::Neutral, t!("statement-cancelled")),
        () if heading.is_overdue(today) => (Tone::Bad, t!("overdue")),
        () if balance.is_negative() => (Tone::Good, t!("statement-in-credit")),
        () if balance.is_zero() => (Tone::Good, t!("statement-settled")),
        () if balance == total => (Tone::Neutral, t!("statement-unpaid")),
        () => (Tone::Warning, t!("statement-part-settled")),
    }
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

/// Where it can be cleared, for one customer or for all.
pub fn remedy(
    obstacle: Obstacle,
    connection: &str,
    month: Month,
    only: Option<Uin>,
) -> Option<Link> {
    let blocked = || urls::with(&urls::close(connection, month), "show", "blocked");
    let (label, url) = match (obstacle, only) {
        (Obstacle::MonthOpen, _) | (Obstacle::CustomerLeft | Obstacle::NoFont { .. }, Some(_)) => {
            return None;
        }
        (Obstacle::CustomersUnread | Obstacle::CustomersMissing, _) => {
            (t!("section-customers"), urls::customers(connection))
        }
        (Obstacle::BillIncomplete | Obstacle::BillUnchecked | Obstacle::BillDiffers, _)
        | (Obstacle::BillShrank, Some(_)) => {
            (t!("remedy-checks"), urls::bill_checks(connection, month, only))
        }
        (Obstacle::SeveralCurrencies | Obstacle::UnknownCurrency { .. }, Some(uin)) => {
            (t!("remedy-currency"), urls::billing_details(connection, uin))
        }
        (Obstacle::LateChangeUnconfirmed, Some(uin)) => {
            (t!("section-bills"), urls::customer(connection, uin))
        }
        (
            Obstacle::CustomerLeft
            | Obstacle::LateChangeUnconfirmed
            | Obstacle::SeveralCurrencies
            | Obstacle::BillShrank
            | Obstacle::UnknownCurrency { .. }
            | Obstacle::NoFont { .. },
            None,
        ) => (t!("remedy-customers"), blocked()),
        (Obstacle::NoRate { from, to }, _) => (
            t!("remedy-rate", to = to.to_string()),
            urls::exchange_rate(connection, month, from, to),
        ),
    };
    Some(Link { label, url })
}
