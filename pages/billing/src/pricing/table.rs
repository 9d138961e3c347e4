//! A table of prices, for any page that has some.

use billing::pricing::{Holder, NamedPrice, PriceKind};
use model::{Month, Permission};
use platform_pages::prelude::*;
use strum::IntoEnumIterator;

use super::describe::{describe_holder, describe_months, subject_and_terms};

const TABLE: &str = "prices";

fn whose(NamedPrice { price, company_name }: &NamedPrice) -> String {
    company_name.clone().unwrap_or_else(|| describe_holder(&price.holder))
}

pub fn wanted_export(visit: &Visit, prices: &[NamedPrice]) -> Option<Result<Page>> {
    visit.wants_export(TABLE).then(|| {
        let sheet = Sheet::<&NamedPrice>::of(Vec::from_iter(prices))
            .text(t!("price-holder"), |one| whose(one))
            .text(t!("price-subject"), |one| subject_and_terms(&one.price).0)
            .text(t!("price"), |one| subject_and_terms(&one.price).1)
            .text(t!("price-first"), |one| one.price.months.first.to_string())
            .text(t!("price-last"), |one| one.price.months.last.map(|last| last.to_string()));
        visit.export(TABLE, sheet)
    })
}

/// `holder` is whom a new one would be for. The prices of others say whose they are.
pub fn prices_panel(
    visit: &Visit,
    title: String,
    prices: Vec<NamedPrice>,
    holder: Option<&Holder>,
) -> AnyView {
    let can_edit = visit.actor.can(Permission::Bill);
    let content = if prices.is_empty() {
        view! { <Empty title=t!("prices-none") detail=t!("prices-none-detail") /> }
    } else {
        let last_closed = Month::last_closed(visit.desk.now());
        let columns = vec![
            Column::text(t!("price-subject")),
            Column::text(t!("price")),
            Column::text(t!("price-months")),
        ];
        let rows =
            prices.into_iter().map(|one| row(one, holder, can_edit, last_closed)).collect_view();
        view! { <Table label=title.clone() columns>{rows}</Table> <Export table=TABLE /> }
    };
    let add = holder.filter(|_| can_edit).map(|holder| {
        let links = PriceKind::iter().map(|kind| view! { <a href=urls::new_price(kind, holder) data-dialog>{named("price-add", kind)}</a> });
        let links = links.collect_view();
        view! { <div class="links">{links}</div> }
    });
    view! { <section class="panel"><header><h2>{title}</h2> {add}</header> {content}</section> }
}

fn row(named: NamedPrice, holder: Option<&Holder>, can_edit: bool, last_closed: Month) -> AnyView {
    let (name, price) = (whose(&named), named.price);
    let (subject, terms) = subject_and_terms(&price);
    let (url, label) =
        (urls::price(&price.id), t!("edit-named", name = format!("{name} · {subject}")));
    let is_others = holder.is_none_or(|holder| !holder.is(&price.holder));
    // A shared price is edited where it is clear that it is shared.
    let edit = can_edit && (!is_others || holder.is_none());
    let edit = edit.then(|| view! { <a href=url aria-label=label data-dialog>{t!("edit")}</a> });
    let whose = is_others
        .then(|| view! { <small><a href=urls::prices_of(&price.holder)>{name}</a></small> });
    let ended = price.months.last.is_some_and(|last| last < last_closed);
    let ended = ended.then(|| view! { " " <Badge tone=Tone::Neutral label=t!("price-ended") /> });
    view! {
        <tr>
            <th scope="row" class="wraps">{subject} {whose}</th>
            <td class="wraps">{terms}</td>
            <td><div class="editable"><div>{describe_months(price.months)} {ended}</div> {edit}</div></td>
        </tr>
    }
}
