//! Companies that are probably one.

use std::collections::BTreeMap;

use access::prelude::*;
use model::CompanyId;
use platform::text::{folded, sort_key};

use super::{Company, NO_TAX_ID, Whose, load_companies};
use crate::BillingDesk;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    TaxId,
    LegalName,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suggestion {
    pub likeness: Likeness,
    /// The one to keep comes first: that with the most accounts, and then the oldest.
    pub companies: Vec<Company>,
}

impl BillingDesk {
    /// Case, accents, spaces and punctuation do not count. Equal names with different tax ids are
    /// different companies.
    pub async fn merge_suggestions(&self, actor: &Actor) -> Result<Vec<Suggestion>> {
        actor.require(Permission::Read)?;
        let all = load_companies(Whose::ALL, &self.db).await?;
        let mut groups = BTreeMap::<(Likeness, String), Vec<&Company>>::new();
        for company in all.values().filter(|one| one.is_visible_to(actor)) {
            let keys = [
                tax_id_of(company).map(|id| (Likeness::TaxId, id)),
                letters_of(company.legal_name()).map(|name| (Likeness::LegalName, name)),
            ];
            keys.into_iter().flatten().for_each(|key| groups.entry(key).or_default().push(company));
        }
        let (mut suggestions, mut seen) = (Vec::new(), Vec::<Vec<CompanyId>>::new());
        for ((likeness, _), mut group) in groups.into_iter().filter(|(_, group)| group.len() > 1) {
            let ids = Vec::from_iter(group.iter().map(|one| one.id));
            let mut tax_ids = group.iter().copied().filter_map(tax_id_of);
            let agree = tax_ids.next().is_none_or(|first| tax_ids.all(|other| other == first));
            if agree && !seen.iter().any(|other| ids.iter().all(|id| other.contains(id))) {
                seen.push(ids);
                group.sort_by_key(|one| std::cmp::Reverse(one.accounts.len()));
                let companies = group.into_iter().cloned().collect();
                suggestions.push(Suggestion { likeness, companies });
            }
        }
        suggestions.sort_by_cached_key(|one| sort_key(&one.companies[0].name));
        Ok(suggestions)
    }
}

fn tax_id_of(company: &Company) -> Option<String> {
    letters_of(&company.details.tax_id).filter(|id| id != NO_TAX_ID)
}

fn letters_of(text: &str) -> Option<String> {
    let letters: String = folded(text).chars().filter(|c| c.is_alphanumeric()).collect();
    Some(letters).filter(|letters| !letters.is_empty())
}
