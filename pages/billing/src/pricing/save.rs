//! What travels between a price's form, its review and the desk.

use billing::pricing::{Holder, PriceChange, PriceKind, PriceList, TypedPrice};
use model::{CompanyId, Permission};
use platform::form::Form;
use platform_pages::prelude::*;
use serde::{
    Deserialize,
    de::{value, value::MapDeserializer},
};
use wording::month_name;

/// In the draft while it is under review. Its value is whether the price is to be removed.
pub const REVIEWING: &str = "reviewing";

#[derive(Debug, Clone)]
pub struct PriceForm {
    pub holder: Holder,
    pub kind: PriceKind,
    /// Blank for a new one, which has a key instead.
    pub id: String,
    pub key: String,
    pub typed: TypedPrice,
}

#[derive(Debug, Clone, Copy, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    #[default]
    Review,
    ReviewRemoval,
    Back,
    Confirm,
    Remove,
}

impl PriceForm {
    pub fn change(&self, is_removal: bool) -> PriceChange {
        let Self { holder, kind, id, key, typed } = self.clone();
        match (id.is_empty(), is_removal) {
            (_, true) => PriceChange::Remove { id },
            (true, false) => PriceChange::Add { holder, kind, key, typed },
            (false, false) => PriceChange::Edit { id, typed },
        }
    }

    pub fn identity(&self) -> Vec<(&'static str, String)> {
        let Self { holder, kind, id, key, .. } = self.clone();
        let holder = match holder {
            Holder::Everyone => None,
            Holder::List(list) => Some(("list", list.id.to_string())),
            Holder::Company(id) => Some(("company", id.to_string())),
        };
        [("price_kind", kind.to_string()), ("id", id), ("key", key)]
            .into_iter()
            .chain(holder)
            .collect()
    }

    pub fn refilled(self, value_of: impl Fn(&str) -> Option<String>) -> Self {
        let given =
            self.typed.fields().into_iter().filter_map(|one| Some((one.name, value_of(one.name)?)));
        let typed = TypedPrice::deserialize(MapDeserializer::<_, value::Error>::new(given));
        Self { typed: typed.unwrap_or_default(), ..self }
    }

    /// With all that was typed, since a download has no draft to read it from.
    pub fn address(&self, is_removal: bool) -> String {
        let all = self.typed.values().into_iter().chain([(REVIEWING, is_removal.to_string())]);
        urls::adding(&self.url(), all.map(|(name, value)| (name.to_owned(), value)).collect())
    }

    fn url(&self) -> String {
        match self.id.as_str() {
            "" => urls::new_price(self.kind, &self.holder),
            id => urls::price(id),
        }
    }
}

#[action]
pub async fn change_price(
    #[optional] company: Option<CompanyId>,
    #[optional] list: Option<i64>,
    price_kind: PriceKind,
    id: String,
    key: String,
    #[optional] step: Step,
    #[form] typed: TypedPrice,
) -> Submitted {
    // A list is known by its id, so its name is not needed here.
    let listed = list.map(|id| Holder::List(PriceList { id, name: String::new() }));
    let holder = company.map(Holder::Company).or(listed).unwrap_or_default();
    let form = PriceForm { holder, kind: price_kind, id, key, typed };
    let (draft, list) = (Draft::posted(form.url()), urls::prices_of(&form.holder));
    submit(draft.clone(), async |Visit { desk, actor, .. }| {
        actor.require(Permission::Bill)?;
        let is_removal = matches!(step, Step::ReviewRemoval | Step::Remove);
        Ok(match step {
            Step::Back => Next::Form(draft),
            Step::Review | Step::ReviewRemoval => Next::Form(
                draft
                    .hidden("key", &form.key)
                    .hidden(REVIEWING, &is_removal.to_string())
                    .under_review(),
            ),
            Step::Confirm | Step::Remove => {
                desk.billing.change_price(&actor, &form.change(is_removal)).await?;
                let first = form.typed.first.parse().ok().filter(|_| !is_removal);
                let saved = first.map(|first| t!("price-saved", month = month_name(first)));
                Next::done(list, saved.unwrap_or_else(|| t!("price-removed")))
            }
        })
    })
    .await
}
