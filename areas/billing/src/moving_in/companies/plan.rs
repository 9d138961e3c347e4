//! Which of today's companies each name in a table stands for.
//!
//! A name stays with the company that has it, since its debts and invoices go by that name. Any other
//! company whose accounts all go to one name goes there whole, so that no month is left behind.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use model::CompanyId;

use super::groups::Group;
use crate::{
    companies::{Company, Owned},
    moving_in::directory::Directory,
};

pub(super) struct Plan<'a> {
    pub(super) group: Group<'a>,
    pub(super) origin: Origin<'a>,
    pub(super) merged: Vec<&'a Company>,
    /// Each with its row.
    pub(super) moved: Vec<(usize, &'a Owned)>,
}

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// It has the name already.
    Existing(&'a Company),
    Renamed(&'a Company),
    /// New, with the details of the foremost of those that are merged into it.
    Heir(&'a Company),
    /// New, on the terms of the one company that all of its accounts leave.
    SplitFrom(&'a Company),
    New,
}

/// What companies have besides their details.
pub(super) struct Holdings {
    documents: BTreeMap<CompanyId, usize>,
    with_prices: BTreeSet<CompanyId>,
}

impl Holdings {
    pub(super) async fn load(tx: &mut Tx) -> Result<Self> {
        let documents = sql!("SELECT company_id, COUNT(*) FROM invoices GROUP BY company_id");
        let documents = documents.all::<(CompanyId, usize)>(&mut *tx).await?.into_iter().collect();
        let with_prices =
            sql!("SELECT DISTINCT company_id FROM prices WHERE company_id IS NOT NULL");
        Ok(Self { documents, with_prices: with_prices.all(tx).await?.into_iter().collect() })
    }

    pub(super) fn documents_of(&self, company: &Company) -> usize {
        self.documents.get(&company.id).copied().unwrap_or_default()
    }
}

pub(super) fn plans<'a>(
    groups: Vec<Group<'a>>,
    directory: &'a Directory,
    holdings: &Holdings,
) -> Vec<Plan<'a>> {
    let listed = groups
        .iter()
        .flat_map(|group| group.accounts.iter().map(|(_, one)| (one.account.row, group.row)));
    let listed = BTreeMap::from_iter(listed);
    // The first row of the group that all of a company's accounts are in.
    let destinations = directory.companies.values().filter_map(|company| {
        let lasting = company.accounts.iter().filter(|one| one.is_lasting());
        let mut rows = lasting.map(|one| listed.get(&one.account.row));
        let first = rows.next()??;
        rows.all(|row| row == Some(first)).then_some((company.id, *first))
    });
    let destinations = BTreeMap::from_iter(destinations);
    // A name that only came with an account, and is on no document, does not outlast that account.
    let holder_of = |group: &Group| {
        directory.holder_of(&group.name).filter(|company| {
            let has_left = destinations.get(&company.id).is_some_and(|row| *row != group.row);
            !(has_left && company.is_named_after_account && holdings.documents_of(company) == 0)
        })
    };
    let holders = BTreeSet::from_iter(groups.iter().filter_map(holder_of).map(|one| one.id));

    let plan = |group: Group<'a>| {
        let holder = holder_of(&group);
        let (mut merged, mut moved, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
        for &(row, owned) in &group.accounts {
            let id = owned.company_id;
            if destinations.contains_key(&id) && !holders.contains(&id) {
                merged.extend(seen.insert(id).then(|| &directory.companies[&id]));
            } else if holder.is_none_or(|holder| holder.id != id) {
                moved.push((row, owned));
            }
        }
        let origin = match (holder, moved.as_slice()) {
            (Some(holder), _) => Origin::Existing(holder),
            (None, _) if !merged.is_empty() => successor(&mut merged, moved.is_empty(), holdings),
            (None, [(_, first), rest @ ..])
                if rest.iter().all(|(_, one)| one.company_id == first.company_id) =>
            {
                Origin::SplitFrom(&directory.companies[&first.company_id])
            }
            (None, _) => Origin::New,
        };
        Plan { group, origin, merged, moved }
    };
    groups.into_iter().map(plan).collect()
}

/// The foremost is renamed, unless its own prices would then spread to the accounts of others.
fn successor<'a>(
    merged: &mut Vec<&'a Company>,
    gains_no_more: bool,
    holdings: &Holdings,
) -> Origin<'a> {
    merged.sort_by_key(|one| {
        std::cmp::Reverse((
            holdings.documents_of(one),
            !one.is_named_after_account,
            one.accounts.len(),
        ))
    });
    if holdings.with_prices.contains(&merged[0].id) && !(merged.len() == 1 && gains_no_more) {
        return Origin::Heir(merged[0]);
    }
    Origin::Renamed(merged.remove(0))
}
