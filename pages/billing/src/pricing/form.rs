//! A price's form, and the choice between it and its review, which shares its address.

use billing::pricing::{Basis, Direction, Holder, PriceKind, Recurrence, TierKind, TypedPrice};
use model::{CompanyId, Month};
use platform::{Marked, random_token};
use platform_pages::{prelude::*, ui::after_blank};
use wording::month_name;

use super::{
    describe::{describe_holder, describe_limit},
    fields::{item_fields, minimum_fields, rule_fields},
    review,
    save::{ChangePrice, PriceForm, REVIEWING},
};

const MONTHS_BACK: usize = 24;
const MONTHS_AHEAD: usize = 36;

#[page(new_shared_price)]
async fn add(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (kind, company) = (visit.path("kind")?, request.query("company"));
    let holder = holder_of(&visit, company, request.query("list")).await?;
    let first =
        request.query("first").unwrap_or(desk.billing.first_month_to_price(actor, company).await?);
    let typed = TypedPrice {
        direction: Direction::Up.to_string(),
        first: first.to_string(),
        basis: Basis::CustomerPrice.to_string(),
        unit: desk.billing.usual_bill_currency(actor).await?.to_string(),
        recurrence: Recurrence::Once.to_string(),
        ..TypedPrice::default()
    };
    let key = Draft::current().value("key").unwrap_or_else(random_token);
    current_step(&visit, PriceForm { holder, kind, id: String::new(), key, typed }, None).await
}

#[page(price)]
async fn edit(visit: Visit) -> Result<Page> {
    let id: String = visit.path("price")?;
    let price = visit.desk.billing.price(&visit.actor, &id).await?.price;
    let (kind, typed, mark) = (price.kind(), TypedPrice::from(&price), price.mark());
    current_step(
        &visit,
        PriceForm { holder: price.holder, kind, id, key: String::new(), typed },
        Some(mark),
    )
    .await
}

async fn current_step(visit: &Visit, form: PriceForm, mark: Option<String>) -> Result<Page> {
    let Visit { desk, actor, request } = visit;
    if visit.wants_export(review::TABLE) {
        let change = form
            .refilled(|name| request.query(name))
            .change(request.query(REVIEWING) == Some(true));
        let preview = desk.billing.preview_price_change(actor, &change).await?;
        return visit
            .export(&format!("price-effect-{}", preview.month), review::sheet(preview.effects));
    }
    let draft = Draft::current();
    if draft.is_under_review() {
        let is_removal = draft.value(REVIEWING) == Some(true.to_string());
        let form = form.clone().refilled(|name| draft.value(name));
        let actor = actor.clone().having_seen(draft.seen.as_ref().map(|seen| seen.mark.clone()));
        match desk.billing.preview_price_change(&actor, &form.change(is_removal)).await {
            Ok(preview) => return Ok(review::review(form, preview)),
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
    let (hidden, PriceForm { holder, kind, id, mut typed, .. }) = (form.identity(), form);
    if typed.currency.is_empty() {
        typed.currency = desk.billing.usual_bill_currency(actor).await?.to_string();
        typed.tier_kind = TierKind::Graduated.to_string();
    }
    let intro = match &holder {
        Holder::Company(id) => desk.billing.company(actor, *id).await?.name,
        shared => describe_holder(shared),
    };
    let limits = desk.billing.price_limits(actor, &holder).await?;
    let must_limit = actor.is_limited() && !matches!(holder, Holder::Company(_));
    // One connection and one account leave nothing to choose between.
    let has_choice = limits.len() > 1 + usize::from(matches!(holder, Holder::Company(_)));
    let is_offered =
        kind != PriceKind::Minimum && (has_choice || must_limit || !typed.only_on.is_empty());
    let limits = limits.iter().map(|limit| (limit.key(), describe_limit(limit)));
    let limits =
        if must_limit { limits.collect() } else { after_blank(t!("price-all-accounts"), limits) };

    let latest = (0..MONTHS_AHEAD).fold(Month::containing(desk.now()), |month, _| month.next());
    let months = latest.and_earlier().take(MONTHS_AHEAD + MONTHS_BACK);
    let mut months = Vec::from_iter(months.map(|month| (month.to_string(), month_name(month))));
    months.reverse();
    let last_months = after_blank(t!("price-no-end"), months.clone());
    let specific = match kind {
        PriceKind::Rule => rule_fields(typed.clone(), desk.billing.billed_products(actor).await?),
        PriceKind::Item => item_fields(typed.clone()),
        PriceKind::Minimum => minimum_fields(typed.clone()),
    };
    let only_on = is_offered.then(|| view! { <Select name=TypedPrice::ONLY_ON label=t!("price-applies-to") choices=limits initial=typed.only_on /> });
    let title = named(if id.is_empty() { "price-add" } else { "price-edit" }, kind);
    let remove = (!id.is_empty())
        .then(|| view! { <button class="button" name=ChangePrice::STEP value="review_removal">{t!("remove")}</button> });
    let body = view! {
        <FormCard title=title.clone() intro>
            <Form action=ChangePrice::PATH hidden mark>
                {specific} {only_on}
                <div class="pair">
                    <Select name=TypedPrice::FIRST label=t!("price-first") choices=months initial=typed.first />
                    <div data-unless-once><Select name=TypedPrice::LAST label=t!("price-last") choices=last_months initial=typed.last /></div>
                </div>
                <FormActions cancel_url=urls::prices_of(&holder)>
                    <button class="button primary">{t!("price-preview")}</button> {remove}
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

async fn holder_of(visit: &Visit, company: Option<CompanyId>, list: Option<i64>) -> Result<Holder> {
    let Visit { desk, actor, .. } = visit;
    Ok(match (company, list) {
        (Some(id), _) => Holder::Company(desk.billing.company(actor, id).await?.id),
        (None, Some(id)) => Holder::List(desk.billing.price_list(actor, id).await?),
        (None, None) => Holder::Everyone,
    })
}
