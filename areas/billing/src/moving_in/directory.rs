//! Finds the companies that a table names.

use std::collections::BTreeMap;

use access::prelude::*;
use model::CompanyId;

use crate::{
    BillingProblem,
    companies::{Company, Whose, load_companies, name_key},
};

/// Every company, as it was before the import.
pub(super) struct Directory {
    pub(super) companies: BTreeMap<CompanyId, Company>,
    by_name: BTreeMap<String, CompanyId>,
    /// `None` for one that several have.
    by_legal_name: BTreeMap<String, Option<CompanyId>>,
}

impl Directory {
    pub(super) async fn load<'a>(target: impl Into<Target<'a>>) -> Result<Self> {
        let companies = load_companies(Whose::ALL, target).await?;
        let (mut by_name, mut by_legal_name) = (BTreeMap::new(), BTreeMap::new());
        for (&id, company) in &companies {
            // Of two names that differ only in how an accent is encoded, a table can spell just one.
            by_name.entry(spelling(&company.name)).or_insert(id);
            by_legal_name
                .entry(spelling(company.legal_name()))
                .and_modify(|one| *one = None)
                .or_insert(Some(id));
        }
        Ok(Self { companies, by_name, by_legal_name })
    }

    /// Even if the actor may not see it.
    pub(super) fn holder_of(&self, name: &str) -> Option<&Company> {
        self.companies.get(self.by_name.get(&spelling(name))?)
    }

    /// By its name, or else by a legal name that only it has.
    pub(super) fn find(&self, actor: &Actor, name: &str) -> std::result::Result<&Company, Problem> {
        let legal = || self.companies.get(self.by_legal_name.get(&spelling(name))?.as_ref()?);
        let found = self.holder_of(name).or_else(legal).filter(|one| one.is_visible_to(actor));
        found.ok_or(BillingProblem::UnknownCompany.into())
    }

    /// By name.
    pub(super) fn visible_to(&self, actor: &Actor) -> Vec<&Company> {
        let mut all =
            Vec::from_iter(self.companies.values().filter(|one| one.is_visible_to(actor)));
        all.sort_by_cached_key(|one| platform::text::sort_key(&one.name));
        all
    }
}

/// The same for a stored text and for the cell that it was exported to, in any case.
pub(super) fn spelling(text: &str) -> String {
    name_key(&tables::tidied(text))
}

/// The same for names that differ only in punctuation or in the width of their letters, and so are
/// more likely one name with a slip than two.
pub(super) fn likeness(name: &str) -> String {
    let numbers = name.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    format!("{} {}", tables::key(name), Vec::from_iter(numbers).join(" "))
}
