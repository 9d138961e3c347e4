use billing::pricing::{NamedPrice, PriceKind};
use model::{Month, Permission, Uin};
use platform_pages::prelude::*;
use strum::IntoEnumIterator;

use super::describe::{describe_months, subject_and_terms};
use crate::statements::{CloseTab, close_header};

#[page(prices)]
async fn list(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    let prices = visit.desk.billing.prices(&visit.actor, &connection, None).await?;
    if let Some(file) = wanted_export(&visit, &connection, &prices) {
        return file;
    }
    let header =
        close_header(&connection, CloseTab::Prices, Month::last_closed(visit.desk.now()), ());
    let panels = price_panels(&visit, &connection, prices, None);
    Ok(Page::new(t!("prices"), view! { {header} {panels} }))
}

fn table_name(kind: PriceKind) -> &'static str {
    if kind == PriceKind::Rule { "rules" } else { "items" }
}

pub fn wanted_export(
    visit: &Visit,
    connection: &str,
    prices: &[NamedPrice],
) -> Option<Result<Page>> {
    let kind = PriceKind::iter().find(|kind| visit.wants_export(table_name(*kind)))?;
    let rows = Vec::from_iter(prices.iter().filter(|one| one.price.kind() == kind));
    let sheet = Sheet::<&NamedPrice>::of(rows)
        .text(t!("column-uin"), |one| one.price.customer)
        .text(t!("customer"), |one| {
            one.customer_name.clone().unwrap_or_else(|| t!("price-everyone"))
        })
        .text(named("price-subject", kind), |one| subject_and_terms(&one.price.pricing).0)
        .text(t!("price"), |one| subject_and_terms(&one.price.pricing).1)
        .text(t!("price-first"), |one| one.price.months.first.to_string())
        .text(t!("price-last"), |one| one.price.months.last.map(|last| last.to_string()));
    Some(visit.export(&format!("price-{}-{connection}", table_name(kind)), sheet))
}

/// With `customer`, a new one is for them.
pub fn price_panels(
    visit: &Visit,
    connection: &str,
    prices: Vec<NamedPrice>,
    customer: Option<Uin>,
) -> AnyView {
    let can_edit = visit.actor.can(Permission::Bill);
    let last_closed = Month::last_closed(visit.desk.now());
    let panel = |kind: PriceKind| {
        let title = named("prices", kind);
        let rows = prices.iter().filter(|one| one.price.kind() == kind);
        let rows =
            Vec::from_iter(rows.map(|one| row(one.clone(), connection, can_edit, last_closed)));
        let content = if rows.is_empty() {
            view! { <Empty title=named("prices-none", kind) detail=named("prices-none-detail", kind) /> }
        } else {
            let columns = vec![
                Column::text(t!("customer")),
                Column::text(t!("price")),
                Column::text(t!("price-months")),
            ];
            let note = named("prices-note", kind);
            view! {
                <Table label=title.clone() columns>{rows}</Table>
                <p class="footnote">{note}</p>
                <Export table=table_name(kind) />
            }
        };
        let url = urls::of_customer(urls::new_price(connection, kind), customer);
        let add =
            can_edit.then(|| view! { <a href=url data-dialog>{named("price-add", kind)}</a> });
        view! { <section class="panel"><header><h2>{title}</h2> {add}</header> {content}</section> }
    };
    PriceKind::iter().map(panel).collect_view().into_any()
}

fn row(
    NamedPrice { price, customer_name }: NamedPrice,
    connection: &str,
    can_edit: bool,
    last_closed: Month,
) -> AnyView {
    let (subject, terms) = subject_and_terms(&price.pricing);
    let name = customer_name.unwrap_or_else(|| t!("price-everyone"));
    let (url, label) = (
        urls::price(connection, &price.id),
        t!("edit-named", name = format!("{name} · {subject}")),
    );
    let edit =
        can_edit.then(|| view! { <a href=url aria-label=label data-dialog>{t!("edit")}</a> });
    let whose = match price.customer {
        Some(uin) => {
            view! { <a href=urls::billing(connection, uin)>{name}</a> <small>{uin.to_string()}</small> }
        }
        None => name.into_any(),
    };
    let ended = price.months.last.is_some_and(|last| last < last_closed);
    let ended = ended.then(|| view! { " " <Badge tone=Tone::Neutral label=t!("price-ended") /> });
    view! {
        <tr>
            <th scope="row">{whose}</th>
            <td>{terms} <small>{subject}</small></td>
            <td><div class="editable"><div>{describe_months(price.months)} {ended}</div> {edit}</div></td>
        </tr>
    }
}
