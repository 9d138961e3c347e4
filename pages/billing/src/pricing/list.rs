use billing::{
    moving_in::Subject,
    pricing::{Holder, ListedPriceList},
};
use model::Permission;
use platform_pages::prelude::*;
use wording::count;

use super::{prices_panel, wanted_export};
use crate::moving_in::import_button;

const LISTS: &str = "price-lists";

#[page(PRICES)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let mut prices = desk.billing.prices(actor, None).await?;
    if let Some(file) = wanted_export(&visit, &prices) {
        return file;
    }
    let lists = desk.billing.price_lists(actor).await?;
    if visit.wants_export(LISTS) {
        return visit.export(LISTS, lists_sheet(lists));
    }
    let shared = Vec::from_iter(prices.extract_if(.., |one| one.price.holder == Holder::Everyone));
    prices.retain(|one| one.company_name.is_some());
    let lists = lists_panel(&visit, lists);
    let shared = prices_panel(&visit, t!("prices-for-everyone"), shared, Some(&Holder::Everyone));
    let own =
        (!prices.is_empty()).then(|| prices_panel(&visit, t!("prices-of-companies"), prices, None));
    let import = import_button(&visit, Subject::Prices);
    let body = view! {
        <PageHeader title=t!("section-prices")>{import}</PageHeader>
        {shared} {lists} {own}
        <p class="muted">{t!("prices-note")}</p>
    };
    Ok(Page::new(t!("section-prices"), body))
}

fn lists_sheet(lists: Vec<ListedPriceList>) -> Sheet<'static, ListedPriceList> {
    Sheet::<ListedPriceList>::of(lists)
        .text(t!("price-list"), |one| one.list.name.clone())
        .number(t!("section-prices"), |one| one.prices)
        .number(t!("section-companies"), |one| one.companies)
}

fn lists_panel(visit: &Visit, lists: Vec<ListedPriceList>) -> AnyView {
    let rows =
        Vec::from_iter(lists.into_iter().map(|ListedPriceList { list, companies, prices }| {
            view! {
                <tr>
                    <th scope="row"><a href=urls::price_list(list.id)>{list.name}</a></th>
                    <td class="number">{count(prices)}</td>
                    <td class="number">{count(companies)}</td>
                </tr>
            }
        }));
    let columns = vec![
        Column::text(t!("price-list")),
        Column::number(t!("section-prices")),
        Column::number(t!("section-companies")),
    ];
    let content = if rows.is_empty() {
        view! { <Empty title=t!("price-lists-none") detail=t!("price-lists-none-detail") /> }
    } else {
        view! { <Table label=t!("price-lists") columns>{rows}</Table> <Export table=LISTS /> }
    };
    let may_add = visit.actor.can(Permission::Bill) && !visit.actor.is_limited();
    let add = may_add
        .then(|| view! { <a href=urls::NEW_PRICE_LIST data-dialog>{t!("price-list-add")}</a> });
    view! { <section class="panel"><header><h2>{t!("price-lists")}</h2> {add}</header> {content}</section> }
}
