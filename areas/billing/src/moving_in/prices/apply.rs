//! Adds each rule, or puts it in the place of the one that it ties with.

use std::collections::{
    BTreeMap,
    btree_map::Entry::{Occupied, Vacant},
};

use access::prelude::*;
use model::CompanyId;
use platform::random_token;

use super::{
    products::Products,
    rivals::{Rival, Rivals, Start},
    rows::{RuleRows, rule_rows},
};
use crate::{
    BillingDesk, BillingProblem,
    companies::Whose,
    moving_in::{
        Effect, Field, Priced,
        directory::{Directory, spelling},
        price_lists::PriceLists,
        sheet::{Notes, Sheet},
    },
    pricing::{
        Holder, Limit, Months, Price, Pricing, Tariff, check_not_too_late, limits_for,
        usual_bill_currency,
    },
};

impl BillingDesk {
    pub(in crate::moving_in) async fn import_prices(
        &self,
        actor: &Actor,
        directory: &Directory,
        tariff: &Tariff,
        sheet: &mut Sheet,
        tx: &mut Tx,
    ) -> Result<()> {
        let rules = rule_rows(actor, directory, &Products::load(actor, tariff, tx).await?, sheet);
        let (usual, notes) = (usual_bill_currency(&mut *tx).await?, &mut sheet.notes);
        let (mut rivals, mut starts) = (Rivals::among(tariff), BTreeMap::new());
        let mut lists = PriceLists::load(tx).await?;
        for rows in rules {
            let rule = rows.rule(usual, notes);
            let place =
                Box::pin(self.place_of(actor, &rows, tariff, &mut lists, notes, tx)).await?;
            let (Some(rule), Some((holder, limit))) = (rule, place) else { continue };
            let months = Months { first: rows.first.unwrap_or(Month::FIRST), last: rows.last };
            let id = Price::id_for(&random_token());
            let mut price = Price { id, holder, limit, months, pricing: Pricing::Rule(rule) };
            if rows.first.is_none() {
                let start = match starts.entry(rows.company) {
                    Occupied(known) => *known.get(),
                    Vacant(place) => *place.insert(self.start_for(actor, rows.company, tx).await?),
                };
                price.months.first = rivals.first_month_of(&price, start);
            }
            let Some((old, new)) = replacement(rows.row, &price, &rivals, notes) else { continue };
            rivals.put(Rival {
                stored: new.clone(),
                coded: new.clone().coded(&tariff.catalogue),
                row: Some(rows.row),
            });
            if old.as_ref() != Some(&new) {
                let company = rows.company.map(|id| directory.companies[&id].name.as_str());
                Box::pin(self.store_rule(actor, (rows.row, company), (old, new), notes, tx))
                    .await?;
            }
        }
        Ok(())
    }

    async fn start_for(
        &self,
        actor: &Actor,
        company: Option<CompanyId>,
        tx: &mut Tx,
    ) -> Result<Start> {
        let waiting = self.first_unpriced_month(actor, company, &mut (&mut *tx).into()).await?;
        let invoices = sql!("SELECT serial FROM invoices").then(Whose::of(company).only());
        let is_invoiced = invoices.then(sql!("AND is_monthly = 1")).exists(tx).await?;
        Ok(Start { waiting, is_invoiced })
    }

    /// Whose rule it is, and which accounts it is kept to.
    async fn place_of(
        &self,
        actor: &Actor,
        rows: &RuleRows,
        tariff: &Tariff,
        lists: &mut PriceLists,
        notes: &mut Notes,
        tx: &mut Tx,
    ) -> Result<Option<(Holder, Option<Limit>)>> {
        let holder = match (rows.company, &rows.price_list) {
            (Some(id), _) => Holder::Company(id),
            (None, None) => Holder::Everyone,
            (None, Some(name)) => {
                match lists.find_or_add((self, actor), (rows.row, name), notes, tx).await? {
                    Some(list) => Holder::List(list),
                    None => return Ok(None),
                }
            }
        };
        let Some(text) = &rows.only_on else { return Ok(Some((holder, None))) };
        let in_use = tariff.held_by(&holder).iter().filter_map(|price| price.limit.as_ref());
        let mut in_use = in_use.filter(|limit| actor.reaches(limit.connection_id()));
        let key = spelling(text);
        let is_meant = |limit: &Limit| spelling(&limit.key()) == key;
        let limit = match in_use.find(|limit| is_meant(limit)) {
            Some(limit) => Some(limit.clone()),
            None => limits_for(actor, &holder, &mut tx.into()).await?.into_iter().find(is_meant),
        };
        let limit =
            notes.check(rows.row, Field::OnlyOn, text, limit.ok_or(BillingProblem::UnknownLimit));
        Ok(limit.map(|limit| (holder, Some(limit))))
    }

    async fn store_rule(
        &self,
        actor: &Actor,
        (row, company): (usize, Option<&str>),
        (old, new): (Option<Price>, Price),
        notes: &mut Notes,
        tx: &mut Tx,
    ) -> Result<()> {
        notes.unless_refused(row, Field::Company, "", new.require_within_reach(actor))?;
        if old.is_none() {
            let in_time = check_not_too_late(actor, &new, &mut (&mut *tx).into()).await;
            notes.unless_refused(row, Field::From, &new.months.first.to_string(), in_time)?;
        }
        let priced =
            |price: &Price| Some(Priced { months: price.months, rule: price.rule()?.clone() });
        let Some(stated) = priced(&new).filter(|_| !notes.is_faulty(row)) else { return Ok(()) };
        let effect = Effect::Price {
            price_list: if let Holder::List(list) = &new.holder {
                Some(list.name.clone())
            } else {
                None
            },
            only_on: new.limit.as_ref().map(Limit::key),
            old: old.as_ref().and_then(priced),
            new: stated,
        };
        notes.change(row, company, effect);
        self.replace_price(actor, old, Some(new), tx).await
    }
}

/// The stored rule that gives way, if any, and what is stored instead.
fn replacement(
    row: usize,
    price: &Price,
    rivals: &Rivals,
    notes: &mut Notes,
) -> Option<(Option<Price>, Price)> {
    let Months { first, last } = price.months;
    if let Some(last) = last.filter(|&last| last < first) {
        notes.problem(row, Field::To, last, BillingProblem::LastBeforeFirst);
        return None;
    }
    let mut ties = rivals.of(price);
    ties.retain(|one| one.coded.months.first == first);
    let problem = match (ties.as_slice(), ties.iter().find_map(|one| one.row)) {
        (_, Some(earlier)) => BillingProblem::RowTies { limit: earlier },
        ([], _) => return Some((None, price.clone())),
        ([old], _) if old.is_for_product_of(price) => {
            return Some((Some(old.stored.clone()), old.replaced_by(price)));
        }
        _ => BillingProblem::RuleTies,
    };
    notes.problem(row, Field::From, first, problem);
    None
}
