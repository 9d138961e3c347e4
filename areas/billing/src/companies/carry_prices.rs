//! What becomes of a company's own prices when it is merged into another.

use std::collections::BTreeSet;

use access::prelude::*;
use model::CompanyId;
use platform::db::to_json;

use super::{Company, Owned, load_company};
use crate::{
    BillingDesk, BillingProblem,
    pricing::{Charge, Holder, Item, Limit, Months, Price, Pricing, own_prices, store_price},
};

impl BillingDesk {
    /// What was agreed for the accounts of `from` goes on applying to just those. The prices of
    /// `into` come to cover them too, but no account pays the percentage fees of both.
    pub(super) async fn carry_prices(
        &self,
        actor: &Actor,
        from: &Company,
        into: CompanyId,
        tx: &mut Tx,
    ) -> Result<()> {
        let carried = own_prices(from.id, &mut *tx).await?;
        if carried.is_empty() {
            return Ok(());
        }
        // Months before this have been invoiced.
        let mut since = Month::LAST;
        for id in [from.id, into] {
            since = since
                .min(self.first_unpriced_month(actor, Some(id), &mut (&mut *tx).into()).await?);
        }
        // With the accounts of any others that it has just taken over.
        let into = &load_company(into, &mut *tx).await?;
        let kept = own_prices(into.id, &mut *tx).await?;
        sql!("DELETE FROM prices WHERE company_id = ?", from.id).run(&mut *tx).await?;

        let mut new = Vec::new();
        for price in &carried {
            let whole = Price { holder: Holder::Company(into.id), ..price.clone() };
            if price.rule().is_some() || is_kept_apart(price, from, since)? {
                new.extend(on_each_account(price, &carried, &from.accounts, into.id));
            } else if is_minimum(price) {
                let theirs = kept.iter().filter(|one| is_minimum(one));
                copy_around(&whole, span(price.months), theirs, &mut new);
            } else {
                new.push(whole);
            }
        }
        if carried.iter().any(|price| is_share(price) && span(price.months).1 >= since) {
            for price in &kept {
                if is_kept_apart(price, into, since)? {
                    sql!("DELETE FROM prices WHERE id = ?", price.id).run(&mut *tx).await?;
                    new.extend(on_each_account(price, &[], &into.accounts, into.id));
                }
            }
        }
        for price in &new {
            store_price(price, tx).await?;
        }
        Ok(())
    }
}

fn is_minimum(price: &Price) -> bool {
    matches!(price.pricing, Pricing::Minimum(_))
}

fn is_share(price: &Price) -> bool {
    price.item().is_some_and(|item| matches!(item.charge, Charge::Percent(_)))
}

/// Whether it is a percentage that comes to the same when it is charged account by account. One with a
/// floor or a cap on several accounts does not, so it stands in the way of the merge until it has ended.
fn is_kept_apart(price: &Price, owner: &Company, since: Month) -> Result<bool> {
    let rows = owner.accounts.iter().map(|one| one.account.row).filter(|&row| price.reaches(row));
    if !price.item().is_some_and(Item::is_bounded) || BTreeSet::from_iter(rows).len() <= 1 {
        Ok(is_share(price))
    } else if span(price.months).1 < since {
        Ok(false)
    } else {
        Err(Error::refused(BillingProblem::BoundedFeeOnSeveralAccounts))
    }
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
        let owned_span = (first.max(owned.first_month), last.min(owned.last_month));
        let (holder, limit) = (Holder::Company(holder), Limit::Account(owned.account.clone()));
        let narrowed = Price { holder, limit: Some(limit), ..price.clone() };
        let winners = rivals.iter().filter(|one| one.reaches(row) && one.overrides(price));
        copy_around(&narrowed, owned_span, winners, &mut copies);
    }
    copies
}

/// Adds `price` for each run of months within `whole` that none of `others` has. Its first copy keeps its id.
fn copy_around<'a>(
    price: &Price,
    whole: (Month, Month),
    others: impl Iterator<Item = &'a Price>,
    copies: &mut Vec<Price>,
) {
    let spans = others.fold(vec![whole], |spans, other| {
        spans.into_iter().flat_map(|all| without(all, span(other.months))).collect()
    });
    for (first, last) in spans.into_iter().filter(|(first, last)| first <= last) {
        let months = Months { first, last: Some(last).filter(|&last| last != Month::LAST) };
        let copy = Price { months, ..price.clone() };
        let is_first = copies.iter().all(|one| one.id != price.id);
        copies.push(Price { id: if is_first { price.id.clone() } else { copy_id(&copy) }, ..copy });
    }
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

pub(super) fn copy_id(price: &Price) -> String {
    Price::id_for(&to_json(&(&price.id, &price.holder, &price.limit, price.months.first)))
}
