//! The rules that a new one could tie with, without a search through all of them for each row.

use std::collections::{BTreeMap, BTreeSet};

use model::{CompanyId, Month};

use crate::pricing::{Limit, Price, Pricing, Rule, Tariff};

/// A holder's ids, a limit, and a product's code or name.
type Place = ((Option<CompanyId>, Option<i64>), Option<String>, Option<String>);

pub(super) struct Rivals {
    places: BTreeMap<Place, BTreeSet<String>>,
    rules: BTreeMap<String, Rival>,
}

pub(super) struct Rival {
    pub(super) stored: Price,
    /// With the codes that its product's name stands for.
    pub(super) coded: Price,
    /// The row that has stated it, if one has.
    pub(super) row: Option<usize>,
}

/// How far invoicing has come for those whom a rule is for.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub(super) waiting: Month,
    pub(super) is_invoiced: bool,
}

impl Rivals {
    pub(super) fn among(tariff: &Tariff) -> Self {
        let mut all = Self { places: BTreeMap::new(), rules: BTreeMap::new() };
        for stored in tariff.all().filter(|price| price.rule().is_some()) {
            all.put(Rival {
                stored: stored.clone(),
                coded: stored.clone().coded(&tariff.catalogue),
                row: None,
            });
        }
        all
    }

    pub(super) fn put(&mut self, rival: Rival) {
        for place in places_of(&rival.coded) {
            self.places.entry(place).or_default().insert(rival.coded.id.clone());
        }
        self.rules.insert(rival.coded.id.clone(), rival);
    }

    /// Those for the same lines as `price`, whenever they begin.
    pub(super) fn of(&self, price: &Price) -> Vec<&Rival> {
        let ids =
            places_of(price).into_iter().filter_map(|place| self.places.get(&place)).flatten();
        let all = BTreeSet::from_iter(ids).into_iter().map(|id| &self.rules[id]);
        all.filter(|one| one.coded.ties_with(&Price { months: one.coded.months, ..price.clone() }))
            .collect()
    }

    /// For a rule that was given none. Until the first invoice, any earlier month may yet be closed, so
    /// it holds from the start or takes the place of the rule in force.
    pub(super) fn first_month_of(&self, price: &Price, start: Start) -> Month {
        let mut unstated = self.of(price);
        unstated.retain(|one| one.row.is_none());
        let latest = price.months.last.map_or(start.waiting, |last| last.min(start.waiting));
        let running = in_force(&unstated, latest);
        // The rule that is in force, said again with a last month, is being ended.
        let ended = running.filter(|one| price.months.last.is_some() && one.has_terms_of(price));
        match restated(&unstated, price, start.waiting).or(ended) {
            Some(same) => same.first(),
            None if start.is_invoiced => start.waiting,
            None => running.map_or(Month::FIRST, Rival::first),
        }
    }
}

/// The stored rule that `price` only says again. One that another has since taken over from does not count.
fn restated<'a>(stored: &[&'a Rival], price: &Price, now: Month) -> Option<&'a Rival> {
    let (last, in_force) = (price.months.last, in_force(stored, now).map(Rival::first));
    let has_ended = last.is_some_and(|last| last < now);
    let alike =
        stored.iter().filter(|one| one.coded.months.last == last && one.has_terms_of(price));
    let current = alike.filter(|one| has_ended || Some(one.first()) >= in_force);
    current.min_by_key(|one| one.first()).copied()
}

fn in_force<'a>(rules: &[&'a Rival], month: Month) -> Option<&'a Rival> {
    let running = rules.iter().filter(|one| one.coded.months.include(month));
    running.max_by_key(|one| one.first()).copied()
}

impl Rival {
    pub(super) fn is_for_product_of(&self, price: &Price) -> bool {
        let codes = |price: &Price| price.rule().map(|rule| rule.product_codes.clone());
        codes(&self.coded) == codes(price)
    }

    /// `price` in this one's place, with its id and its way of naming the product.
    pub(super) fn replaced_by(&self, price: &Price) -> Price {
        let pricing = self.stored.rule().zip(price.rule()).map(|(old, new)| {
            Pricing::Rule(Rule {
                product: old.product.clone(),
                product_codes: old.product_codes.clone(),
                ..new.clone()
            })
        });
        Price {
            months: price.months,
            pricing: pricing.unwrap_or(price.pricing.clone()),
            ..self.stored.clone()
        }
    }

    fn first(&self) -> Month {
        self.coded.months.first
    }

    fn has_terms_of(&self, price: &Price) -> bool {
        self.replaced_by(price).pricing == self.stored.pricing
    }
}

fn places_of(price: &Price) -> Vec<Place> {
    let Some(rule) = price.rule() else { return Vec::new() };
    let products = rule.product_codes.iter().cloned().map(Some).chain([rule.product.clone()]);
    products
        .map(|product| (price.holder.ids(), price.limit.as_ref().map(Limit::key), product))
        .collect()
}
