//! What the previews of a merge, a move and a split have in common.

use billing::companies::{Outline, ReshapePreview};
use billing_pages::pricing::describe_price;
use model::Cash;
use platform_pages::prelude::*;
use wording::{DASH, cash_sums, month_name};

/// What the bills of the last closed month come to for each company, before and after.
pub fn charges(ReshapePreview { before, after, month }: &ReshapePreview) -> AnyView {
    let (mut each, sides) = (Vec::from_iter(before), [before, after]);
    each.extend(
        after.iter().filter(|new| before.iter().all(|old| old.company.id != new.company.id)),
    );
    let rows = each.into_iter().map(|Outline { company, .. }| {
        let its = |all: &Vec<Outline>| sum(all.iter().filter(|one| one.company.id == company.id));
        row(company.name.clone(), sides.map(its), false)
    });
    let (rows, sums) = (rows.collect_view(), sides.map(|all| sum(all.iter())));
    let differs = (sums[0] != sums[1]).then(|| {
        Notice::new(Tone::Warning, t!("reshape-differs")).detail(t!("reshape-differs-detail"))
    });
    let (title, total) =
        (t!("reshape-charges", month = month_name(*month)), row(t!("total"), sums, true));
    view! {
        <h2>{title}</h2>
        <ul class="activity boxed whole">{rows} {total}</ul>
        <Notices notices=Vec::from_iter(differs) />
    }
}

fn sum<'a>(outlines: impl Iterator<Item = &'a Outline>) -> String {
    let each: Option<Vec<_>> = outlines.map(|one| one.charges.clone()).collect();
    match each.and_then(|each| Cash::sums(each.concat()).ok()) {
        None => t!("reshape-no-rate"),
        Some(sums) if sums.is_empty() => DASH.to_owned(),
        Some(sums) => cash_sums(&sums),
    }
}

fn row(label: String, [before, after]: [String; 2], is_total: bool) -> AnyView {
    let change = format!("{before} → {after}");
    view! { <li class:total=is_total><p><span>{label}</span> <span class="number">{change}</span></p></li> }
}

pub fn points(title: String, sentences: impl IntoIterator<Item = String>) -> Option<AnyView> {
    let items = Vec::from_iter(sentences.into_iter().map(|one| view! { <li>{one}</li> }));
    (!items.is_empty()).then(|| view! { <h2>{title}</h2> <ul class="points">{items}</ul> })
}

/// Those that the company which gains will have.
pub fn prices_afterwards(Outline { company, prices, .. }: &Outline) -> Option<AnyView> {
    let mut own = Vec::from_iter(prices.iter().cloned().map(describe_price));
    own.sort();
    let list = company.price_list.iter().map(|list| t!("price-of-list", name = &list.name));
    points(t!("reshape-prices", name = &company.name), list.chain(own))
}
