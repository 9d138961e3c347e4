//! One price list, and the form that names it.

use billing::pricing::{Holder, PriceList};
use model::Permission;
use platform::Marked;
use platform_pages::prelude::*;

use super::{prices_panel, wanted_export};

#[page(price_list)]
async fn price_list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let list = desk.billing.price_list(actor, visit.path("list")?).await?;
    let (mut prices, holder) =
        (desk.billing.prices(actor, None).await?, Holder::List(list.clone()));
    prices.retain(|one| one.price.holder.is(&holder));
    if let Some(file) = wanted_export(&visit, &prices) {
        return file;
    }
    let companies =
        desk.billing.price_lists(actor).await?.into_iter().find(|one| one.list.id == list.id);
    let url = urls::with(urls::COMPANIES, "list", &list.id.to_string());
    let used = t!("price-list-used", count = companies.map_or(0, |one| one.companies));
    let subtitle = view! { <a href=url>{used}</a> };
    let edit = (actor.can(Permission::Bill) && !actor.is_limited())
        .then(|| view! { <a class="button" href=urls::edit_price_list(list.id) data-dialog>{t!("price-list-edit")}</a> });
    let parent = Link { label: t!("section-prices"), url: urls::PRICES.to_owned() };
    let prices = prices_panel(&visit, t!("section-prices"), prices, Some(&holder));
    let body = view! {
        <PageHeader title=list.name.clone() parent subtitle>{edit}</PageHeader>
        {prices} <p class="muted">{t!("prices-note")}</p>
    };
    Ok(Page::new(list.name, body))
}

#[page(NEW_PRICE_LIST)]
async fn new_price_list(_: Visit) -> Result<Page> {
    Ok(form(t!("price-list-add"), None))
}

#[page(edit_price_list)]
async fn edit_price_list(visit: Visit) -> Result<Page> {
    let list = visit.desk.billing.price_list(&visit.actor, visit.path("list")?).await?;
    Ok(form(t!("price-list-edit"), Some(list)))
}

fn form(title: String, list: Option<PriceList>) -> Page {
    let (id, name) = list.map(|list| (list.id, list.name)).unzip();
    let (mark, hidden) =
        (name.as_ref().map(Marked::mark), Vec::from_iter(id.map(|id| ("list", id.to_string()))));
    let cancel_url = id.map_or(urls::PRICES.to_owned(), urls::price_list);
    let remove = id.map(|_| view! { <button class="button" name=SetPriceList::REMOVES value="true">{t!("price-list-remove")}</button> });
    let body = view! {
        <FormCard title=title.clone() intro=t!("price-lists-none-detail")>
            <Form action=SetPriceList::PATH hidden mark>
                <TextField name=SetPriceList::NAME label=t!("name") initial=name.unwrap_or_default() is_first=true />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button> {remove}</FormActions>
            </Form>
        </FormCard>
    };
    Page::new(title, body)
}

#[action]
async fn set_price_list(
    #[optional] list: Option<i64>,
    #[optional] removes: bool,
    #[field] name: String,
) -> Submitted {
    let url = list.map_or(urls::NEW_PRICE_LIST.to_owned(), urls::edit_price_list);
    submit(Draft::posted(url), async |Visit { desk, actor, .. }| {
        if let Some(id) = list.filter(|_| removes) {
            desk.billing.remove_price_list(&actor, id).await?;
            return Ok(Next::done(urls::PRICES, t!("price-list-removed")));
        }
        let list = desk.billing.set_price_list(&actor, list, &name).await?;
        Ok(Next::done(urls::price_list(list.id), t!("saved-named", name = list.name)))
    })
    .await
}
