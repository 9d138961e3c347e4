//! What becomes of a company's own prices when it is merged into another.

use access::prelude::*;
use customers::CustomerRow;
use model::CompanyId;
use platform::db::to_json;

use super::{Company, Owned};
use crate::pricing::{Charge, Holder, Limit, Months, Price, Pricing, own_prices, store_price};

/// What was agreed for the accounts of `from` goes on applying to just those. The prices of `into`
/// come to cover them too, but no account pays the percentage fees of both.
pub(super) async fn carry_prices(from: &Company, into: &Company, tx: &mut Tx) -> Result<()> {
    let is_minimum = |price: &Price| matches!(price.pricing, Pricing::Minimum(_));
    let kept = own_prices(into.id, &mut *tx).await?;
    let mut carried = own_prices(from.id, &mut *tx).await?;
    carried.retain(|price| !(is_minimum(price) && kept.iter().any(is_minimum)));
    sql!("DELETE FROM prices WHERE company_id = ?", from.id).run(&mut *tx).await?;

    let mut new = Vec::new();
    for price in &carried {
        if price.rule().is_some() || is_plain_share(price) {
            new.extend(on_each_account(price, &carried, &from.accounts, into.id));
        } else {
            new.push(Price { holder: Holder::Company(into.id), ..price.clone() });
        }
    }
    if carried.iter().any(is_plain_share) {
        for price in kept.iter().filter(|price| is_plain_share(price)) {
            sql!("DELETE FROM prices WHERE id = ?", price.id).run(&mut *tx).await?;
            new.extend(on_each_account(price, &[], &into.accounts, into.id));
        }
    }
    for price in &new {
        store_price(price, tx).await?;
    }
    Ok(())
}

/// A percentage without a floor or a cap, which comes to the same when it is charged account by account.
fn is_plain_share(price: &Price) -> bool {
    price.item().is_some_and(|item| matches!(item.charge, Charge::Percent(_)) && !item.is_bounded())
}

/// A copy for each account, for only the months in which it priced that account. All copies are
/// equally narrow, so the months alone must keep one from beating a rule that used to beat it.
fn on_each_account(
    price: &Price,
    rivals: &[Price],
    accounts: &[Owned],
    holder: CompanyId,
) -> Vec<Price> {
    let mut copies = Vec::new();
    for owned in accounts.iter().filter(|one| price.reaches(one.account.row)) {
        let row = owned.account.row;
        let (first, last) = span(price.months);
        let mut spans = vec![(first.max(owned.first_month), last.min(owned.last_month))];
        for rival in rivals.iter().filter(|one| one.reaches(row) && one.overrides(price)) {
            spans = spans.into_iter().flat_map(|all| without(all, span(rival.months))).collect();
        }
        for (first, last) in spans.into_iter().filter(|(first, last)| first <= last) {
            let months = Months { first, last: Some(last).filter(|&last| last != Month::LAST) };
            let (holder, limit) = (Holder::Company(holder), Limit::Account(owned.account.clone()));
            let copy = Price { holder, limit: Some(limit), months, ..price.clone() };
            let id = if copies.is_empty() { price.id.clone() } else { copy_id(&copy, row) };
            copies.push(Price { id, ..copy });
        }
    }
    copies
}

fn span(months: Months) -> (Month, Month) {
    (months.first, months.last.unwrap_or(Month::LAST))
}

fn without(
    (first, last): (Month, Month),
    (cut_first, cut_last): (Month, Month),
) -> impl Iterator<Item = (Month, Month)> {
    let before = (first < cut_first).then(|| (first, last.min(cut_first.previous())));
    before.into_iter().chain((cut_last < last).then(|| (first.max(cut_last.next()), last)))
}

pub(super) fn copy_id(price: &Price, account: CustomerRow) -> String {
    Price::id_for(&to_json(&(&price.id, &price.holder, account, price.months.first)))
}
