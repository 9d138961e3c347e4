//! How an invoice stands, and where what holds it up can be cleared.

use billing::{
    companies::Account,
    invoices::{Heading, Kind, Obstacle},
};
use jiff::civil::Date;
use model::{CompanyId, Month};
use platform_pages::prelude::*;
use wording::invoices::describe_obstacle;

pub fn status_of(heading: &Heading, today: Date) -> (Tone, String) {
    let Heading { balance, total, .. } = *heading;
    match () {
        () if heading.kind == Kind::CreditNote => (Tone::Neutral, named("document", heading.kind)),
        () if heading.cancelled_by.is_some() => (Tone::Neutral, t!("invoice-cancelled")),
        () if heading.is_overdue(today) => (Tone::Bad, t!("overdue")),
        () if balance.is_negative() => (Tone::Good, t!("invoice-in-credit")),
        () if balance.is_zero() => (Tone::Good, t!("invoice-settled")),
        () if balance == total => (Tone::Neutral, t!("invoice-unpaid")),
        () => (Tone::Warning, t!("invoice-part-settled")),
    }
}

pub fn name_account(account: &Account) -> String {
    format!("{} · {} · {}", account.name, account.connection, account.id)
}

pub fn obstacle_notice(obstacle: Obstacle, detail: String, link: Option<AnyView>) -> AnyView {
    let link = link.map(|link| view! { <p>{link}</p> });
    view! {
        <div class="notice warning">
            <Icon glyph=Glyph::Alert /> <div><strong>{describe_obstacle(obstacle)}</strong> <p>{detail}</p> {link}</div>
        </div>
    }
}

/// Where it can be cleared, for all the drafts that it holds up.
pub fn remedy_for_all(obstacle: Obstacle, month: Month) -> Option<Link> {
    match obstacle {
        Obstacle::MonthOpen | Obstacle::CustomersUnread | Obstacle::CustomersMissing => None,
        Obstacle::BusinessIncomplete | Obstacle::NoRate { .. } => shared_remedy(obstacle, month),
        _ => Some(Link {
            label: t!("remedy-customers"),
            url: urls::with(&urls::close(month), "show", "blocked"),
        }),
    }
}

/// For one company's draft. `account` is the one that it lies with, if any.
pub fn remedy(
    obstacle: Obstacle,
    month: Month,
    company: CompanyId,
    account: Option<&Account>,
) -> Option<Link> {
    let (label, url) = match (obstacle, account) {
        (Obstacle::CustomerLeft, _) => return None,
        (Obstacle::LateChangeUnconfirmed, Some(account)) => {
            (t!("section-bills"), urls::customer(&account.connection, account.row.uin))
        }
        (_, Some(account)) => (
            t!("remedy-checks"),
            urls::bill_checks(&account.connection, month, Some(account.row.uin)),
        ),
        (Obstacle::SeveralCurrencies | Obstacle::UnknownCurrency { .. }, _) => {
            (t!("remedy-currency"), urls::edit_company(company))
        }
        (Obstacle::NoAddress | Obstacle::NoTaxId | Obstacle::NoTaxCode, _) => {
            (t!("edit-named", name = t!("details")), urls::edit_company(company))
        }
        _ => return shared_remedy(obstacle, month),
    };
    Some(Link { label, url })
}

fn shared_remedy(obstacle: Obstacle, month: Month) -> Option<Link> {
    let (label, url) = match obstacle {
        Obstacle::BusinessIncomplete => (t!("remedy-business"), urls::BUSINESS.to_owned()),
        Obstacle::NoRate { from, to } => {
            (t!("remedy-rate", to = to.to_string()), urls::exchange_rate(month, from, to))
        }
        _ => return None,
    };
    Some(Link { label, url })
}
