//! Invoices as rows.

use billing::invoices::{Heading, Kind};
use billing_pages::invoices::status_of;
use jiff::civil::Date;
use model::Page as Rows;
use platform_pages::prelude::*;
use wording::{as_typed, month_name, or_dash};

pub const TABLE: &str = "invoices";

/// What it is for: its month, or its kind.
pub fn subject_of(one: &Heading) -> String {
    match one.kind {
        Kind::Opening => named("document", one.kind),
        _ if one.is_monthly => month_name(one.month),
        _ => t!("invoice-one-off"),
    }
}

/// The cells of its status, its total and what is outstanding.
pub fn standing_cells(one: &Heading, today: Date) -> AnyView {
    let (tone, label) = status_of(one, today);
    let due = one
        .due_on
        .filter(|_| one.balance.is_positive())
        .map(|day| t!("due-on", day = day.to_string()));
    let (total, balance) =
        (one.total.to_string(), as_typed(Some(one.balance).filter(|balance| !balance.is_zero())));
    view! {
        <td><Badge tone label /> <small>{due}</small></td>
        <td class="number wide-only">{total}</td>
        <td class="number">{or_dash(balance)}</td>
    }
}

/// One company's.
pub fn invoices_panel(invoices: Vec<Heading>, today: Date) -> AnyView {
    let rows = Vec::from_iter(invoices.into_iter().map(|one| {
        let (url, subject, cells) = (urls::invoice(&one.number), subject_of(&one), standing_cells(&one, today));
        view! { <tr><th scope="row"><a href=url>{one.number}</a> <small>{subject}</small></th> {cells}</tr> }
    }));
    let columns = vec![
        Column::text(t!("invoice-number")),
        Column::text(t!("status")),
        Column::number(t!("total")).wide_only(),
        Column::number(t!("outstanding")),
    ];
    let content = if rows.is_empty() {
        view! { <Empty title=t!("invoices-none") /> }
    } else {
        view! { <Table label=t!("section-invoices") columns>{rows}</Table> <Export table=TABLE /> }
    };
    view! { <Panel title=t!("section-invoices")>{content}</Panel> }
}

pub fn invoices_sheet(invoices: Rows<Heading>, today: Date) -> Sheet<'static, Heading> {
    Sheet::<Heading>::of(invoices)
        .text(t!("invoice-number"), |one| one.number.clone())
        .text(t!("invoice-kind"), |one| named("document", one.kind))
        .text(t!("company"), |one| one.recipient.clone())
        .text(t!("month"), |one| one.month.to_string())
        .text(t!("invoice-date"), |one| one.issued_on)
        .text(t!("due-date"), |one| one.due_on)
        .text(t!("status"), move |one| status_of(one, today).1)
        .text(t!("currency"), |one| one.total.currency.to_string())
        .number(t!("before-tax"), |one| one.subtotal)
        .number(t!("tax"), |one| one.tax)
        .number(t!("total"), |one| one.total)
        .number(t!("outstanding"), |one| one.balance)
}
