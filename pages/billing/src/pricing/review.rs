//! What a change of prices would do to last month.

use std::collections::BTreeSet;

use billing::pricing::{Effect, Loss, PricePreview};
use model::Cash;
use platform::form::Form as _;
use platform_pages::{prelude::*, ui::ReviewActions};
use wording::{count, invoices::product_name, month_name, signed_cash};

use super::{
    describe_holder, describe_price,
    save::{ChangePrice, PriceForm},
};

const MAX_LISTED: usize = 8;

pub const TABLE: &str = "effects";

pub fn sheet(effects: Vec<Effect>) -> Sheet<'static, Effect> {
    Sheet::<Effect>::of(effects)
        .text(t!("company"), |one| one.name.clone())
        .text(t!("currency"), |one| one.change.currency.to_string())
        .number(t!("price-was"), |one| one.before)
        .number(t!("price-becomes"), |one| one.after)
        .number(t!("change"), |one| one.change)
}

pub fn review(form: PriceForm, preview: PricePreview) -> Page {
    let PricePreview { old, new, company_name, month, priced_as, effects, losses, unknown, issued } =
        preview;
    let is_removal = new.is_none();
    let export_url = form.address(is_removal);
    let act = named(if is_removal { "price-remove" } else { "price-save" }, form.kind);
    let facts = [(t!("price-was"), old), (t!("price-becomes"), new)].map(|(label, price)| {
        price.map(|price| view! { <Fact label>{describe_price(price)}</Fact> })
    });
    let heading = if priced_as == month {
        t!("effect-on", month = month_name(month))
    } else {
        t!("effect-on-as", month = month_name(month), other = month_name(priced_as))
    };
    let issued = (issued > 0).then(|| {
        Notice::new(Tone::Neutral, t!("effect-issued", count = issued))
            .detail(t!("effect-issued-detail"))
    });
    let unknown =
        (unknown > 0).then(|| Notice::new(Tone::Warning, t!("effect-unknown", count = unknown)));
    let (cancel_url, hidden) =
        (urls::prices_of(&form.holder), [form.identity(), form.typed.values()].concat());
    let body = view! {
        <FormCard title=t!("review-title")>
            <dl class="facts review">
                <Fact label=t!("price-holder")>{company_name.unwrap_or_else(|| describe_holder(&form.holder))}</Fact>
                {facts}
            </dl>
            <h2>{heading}</h2>
            {effect_table(effects, export_url)}
            <Notices notices=Vec::from_iter([below_cost(&losses), unknown, issued].into_iter().flatten()) />
            <Form action=ChangePrice::PATH hidden>
                <ReviewActions cancel_url act is_removal />
            </Form>
        </FormCard>
    };
    Page::new(t!("review-title"), body)
}

pub fn below_cost(losses: &[Loss]) -> Option<Notice> {
    let companies = BTreeSet::from_iter(losses.iter().map(|loss| loss.company_id)).len();
    let each =
        losses.iter().take(MAX_LISTED).map(|Loss { name, product, revenue, cost, .. }| {
            let what = product
                .as_ref()
                .map_or(name.clone(), |product| format!("{name} · {}", product_name(product)));
            t!("effect-loss", what = what, revenue = revenue.to_string(), cost = cost.to_string())
        });
    (companies > 0).then(|| {
        each.fold(
            Notice::new(Tone::Bad, t!("effect-below-cost", count = companies)),
            Notice::detail,
        )
    })
}

fn effect_table(effects: Vec<Effect>, export_url: String) -> AnyView {
    if effects.is_empty() {
        return view! { <p class="muted">{t!("effect-none")}</p> };
    }
    let row = |label: String, [before, after, change]: [Cash; 3], is_total: bool| {
        view! {
            <tr class:total=is_total>
                <th scope="row">{label}</th>
                <td class="number wide-only">{before.to_string()}</td>
                <td class="number">{after.to_string()}</td>
                <td class="number">{signed_cash(change)}</td>
            </tr>
        }
    };
    let sums = |part: fn(&Effect) -> Cash| Cash::sums(effects.iter().map(part)).unwrap_or_default();
    let totals =
        sums(|one| one.before).into_iter().zip(sums(|one| one.after)).zip(sums(|one| one.change));
    let label = t!("effect-total", count = count(effects.len()));
    let totals =
        totals.map(|((before, after), change)| row(label.clone(), [before, after, change], true));
    let totals = (effects.len() > 1).then(|| totals.collect_view());
    let listed = effects.iter().take(MAX_LISTED);
    let rows = listed
        .map(|one| row(one.name.clone(), [one.before, one.after, one.change], false))
        .collect_view();
    let columns = vec![
        Column::text(t!("company")),
        Column::number(t!("price-was")).wide_only(),
        Column::number(t!("price-becomes")),
        Column::number(t!("change")),
    ];
    view! { <div class="boxed"><Table label=t!("change") columns>{totals} {rows}</Table><Export table=TABLE url=export_url /></div> }
}
