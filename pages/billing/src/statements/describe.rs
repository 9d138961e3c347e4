//! How a statement stands, and where what holds it up can be cleared.

use billing::statements::{Heading, Kind, Obstacle};
use jiff::civil::Date;
use model::{Month, Uin};
use platform_pages::prelude::*;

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
