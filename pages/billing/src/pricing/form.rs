//! A rule's or an item's form, and the choice between it and its review, which shares its address.

use billing::pricing::{Basis, Direction, PriceKind, Recurrence, TypedPrice};
use model::{Currency, Month};
use platform::{Marked, random_token};
use platform_pages::{
    prelude::*,
    ui::{after_blank, options},
};
use strum::IntoEnumIterator;
use wording::month_name;

use super::{
    review,
    save::{ChangePrice, PriceForm, REVIEWING},
};

const MONTHS_BACK: usize = 24;
const MONTHS_AHEAD: usize = 36;

#[page(new_price)]
async fn add(visit: Visit) -> Result<Page> {
    let (connection, kind): (String, _) = (visit.path("connection")?, visit.path("kind")?);
    let customer = visit.request.query("customer");
    let proposed =
        visit.desk.billing.first_month_to_price(&visit.actor, &connection, customer).await?;
    let first = visit.request.query("first").unwrap_or(proposed);
    let typed = TypedPrice {
        customer: visit.request.query_text("customer"),
        direction: Direction::Up.to_string(),
        first: first.to_string(),
        basis: Basis::CustomerPrice.to_string(),
        unit: Currency::USD.to_string(),
        recurrence: Recurrence::Once.to_string(),
        ..TypedPrice::default()
    };

    let key = Draft::current().value("key").unwrap_or_else(random_token);
    current_step(&visit, PriceForm { connection, kind, id: String::new(), key, typed }, None).await
}

#[page(price)]
async fn edit(visit: Visit) -> Result<Page> {
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("id")?);
    let price = visit.desk.billing.price(&visit.actor, &connection, &id).await?.price;
    let (kind, typed) = (price.kind(), TypedPrice::from(&price));
    current_step(
        &visit,
        PriceForm { connection, kind, id, key: String::new(), typed },
        Some(price.mark()),
    )
    .await
}

async fn current_step(visit: &Visit, form: PriceForm, mark: Option<String>) -> Result<Page> {
    if visit.wants_export(review::TABLE) {
        let form = form.refilled(|name| visit.request.query(name));
        let change = form.change(visit.request.query(REVIEWING) == Some(true));
        let preview = visit
            .desk
            .billing
            .preview_price_change(&visit.actor, &form.connection, &change)
            .await?;
        return visit
            .export(&format!("price-effect-{}", preview.month), review::sheet(preview.effects));
    }
    let draft = Draft::current();
    if draft.is_under_review() {
        let is_removal = draft.value(REVIEWING) == Some(true.to_string());
        let form = form.clone().refilled(|name| draft.value(name));
        let change = form.change(is_removal);
        let actor =
            visit.actor.clone().having_seen(draft.seen.as_ref().map(|seen| seen.mark.clone()));
        match visit.desk.billing.preview_price_change(&actor, &form.connection, &change).await {
            Ok(preview) => return Ok(review(form, preview)),
            Err(error @ (Error::Invalid(_) | Error::Refused(_))) => {
                provide_context(draft.failed(&error))
            }
            Err(error) => return Err(error),
        }
    }
    first_step(visit, form, mark).await
}

async fn first_step(
    Visit { desk, actor, .. }: &Visit,
    form: PriceForm,
    mark: Option<String>,
) -> Result<Page> {
    let (hidden, PriceForm { connection, kind, id, typed, .. }) = (form.identity(), form);
    let customers = desk.billing.billed_customers(actor, &connection).await?.into_iter();
    let customers = customers.map(|(uin, name)| (uin.to_string(), format!("{name} · {uin}")));
    let customers = after_blank(t!("price-everyone"), customers);
    let latest = (0..MONTHS_AHEAD).fold(Month::containing(desk.now()), |month, _| month.next());
    let mut months = Vec::from_iter(latest.and_earlier().take(MONTHS_AHEAD + MONTHS_BACK));
    months.reverse();
    let months =
        Vec::from_iter(months.into_iter().map(|month| (month.to_string(), month_name(month))));
    let last_months = after_blank(t!("price-no-end"), months.clone());

    let specific = match kind {
        PriceKind::Rule => {
            rule_fields(typed.clone(), desk.billing.billed_products(actor, &connection).await?)
        }
        PriceKind::Item => item_fields(typed.clone()),
    };
    let title = named(if id.is_empty() { "price-add" } else { "price-edit" }, kind);
    let remove = (!id.is_empty())
        .then(|| view! { <button class="button" name=ChangePrice::STEP value="review_removal">{t!("remove")}</button> });
    let body = view! {
        <FormCard title=title.clone()>
            <Form action=ChangePrice::PATH hidden mark>
                <Select name=TypedPrice::CUSTOMER label=t!("customer") choices=customers initial=typed.customer />
                {specific}
                <div class="pair">
                    <Select name=TypedPrice::FIRST label=t!("price-first") choices=months initial=typed.first />
                    <div data-unless-once><Select name=TypedPrice::LAST label=t!("price-last") choices=last_months initial=typed.last /></div>
                </div>
                <FormActions cancel_url=urls::prices(&connection)>
                    <button class="button primary">{t!("price-preview")}</button> {remove}
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

fn rule_fields(typed: TypedPrice, products: Vec<(String, String)>) -> AnyView {
    let products = after_blank(t!("price-all-products"), products);
    let bases = Choice::each("basis", Basis::iter());
    view! {
        <Select name=TypedPrice::PRODUCT label=named("price-subject", PriceKind::Rule) choices=products initial=typed.product hint=t!("price-product-hint") />
        <Choices name=TypedPrice::BASIS label=t!("price-basis") choices=bases initial=typed.basis />
        <div class="pair">
            <Select name=TypedPrice::DIRECTION label=t!("price-rule-direction") choices=directions("rule-direction") initial=typed.direction />
            <TextField name=TypedPrice::SIZE label=t!("price-percent") initial=typed.size inputmode="decimal" />
        </div>
    }
}

fn item_fields(typed: TypedPrice) -> AnyView {
    let units = Currency::common().map(|currency| (currency.to_string(), currency.to_string()));
    let units = after_blank(t!("price-unit-percent"), units);
    let recurrences = Choice::each("recurrence", Recurrence::iter());
    view! {
        <TextField name=TypedPrice::DESCRIPTION label=t!("description") initial=typed.description hint=t!("price-description-hint") />
        <Select name=TypedPrice::DIRECTION label=t!("price-item-direction") choices=directions("item-direction") initial=typed.direction />
        <div class="pair">
            <TextField name=TypedPrice::SIZE label=t!("price-size") initial=typed.size inputmode="decimal" />
            <Select name=TypedPrice::UNIT label=t!("price-unit") choices=units initial=typed.unit />
        </div>
        <Choices name=TypedPrice::RECURRENCE label=t!("price-recurrence") choices=recurrences initial=typed.recurrence />
    }
}

fn directions(group: &str) -> Vec<(String, String)> {
    options(group, Direction::iter())
}
