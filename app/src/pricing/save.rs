//! What travels between a price's form, its review and the desk.

use billing::pricing::{PriceChange, PriceKind, TypedPrice};
use leptos::prelude::*;
use model::Permission;

use crate::{
    text::{month_name, t},
    urls,
    web::{Draft, Next, Submitted, Visit, submit},
};

/// In the draft while it is under review. Its value is whether the price is to be removed.
pub const REVIEWING: &str = "reviewing";

#[derive(Debug, Clone)]
pub struct PriceForm {
    pub connection: String,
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
        let Self { kind, id, key, typed, .. } = self.clone();
        match (id.is_empty(), is_removal) {
            (_, true) => PriceChange::Remove { id },
            (true, false) => PriceChange::Add { kind, key, typed },
            (false, false) => PriceChange::Edit { id, typed },
        }
    }

    pub fn identity(&self) -> Vec<(&'static str, String)> {
        let Self { connection, kind, id, key, .. } = self.clone();
        vec![("connection", connection), ("price_kind", kind.to_string()), ("id", id), ("key", key)]
    }

    pub fn values(mut self) -> Vec<(&'static str, String)> {
        self.fields().into_iter().map(|(name, value)| (name, value.clone())).collect()
    }

    pub fn refilled(mut self, value_of: impl Fn(&str) -> Option<String>) -> Self {
        for (name, value) in self.fields() {
            *value = value_of(name).unwrap_or_default();
        }
        self
    }

    fn fields(&mut self) -> [(&'static str, &mut String); 10] {
        let TypedPrice {
            customer,
            direction,
            size,
            first,
            last,
            product,
            basis,
            description,
            unit,
            recurrence,
        } = &mut self.typed;
        [
            ("customer", customer),
            ("direction", direction),
            ("size", size),
            ("first", first),
            ("last", last),
            ("product", product),
            ("basis", basis),
            ("description", description),
            ("unit", unit),
            ("recurrence", recurrence),
        ]
    }

    /// With all that was typed, since a download has no draft to read it from.
    pub fn address(&self, is_removal: bool) -> String {
        let all = self.clone().values().into_iter().chain([(REVIEWING, is_removal.to_string())]);
        urls::adding(&self.url(), all.map(|(name, value)| (name.to_owned(), value)).collect())
    }

    fn url(&self) -> String {
        match self.id.as_str() {
            "" => urls::new_price(&self.connection, self.kind),
            id => urls::price(&self.connection, id),
        }
    }

    fn draft(&self) -> Draft {
        self.clone()
            .values()
            .iter()
            .fold(Draft::on(self.url()), |draft, (name, value)| draft.field(name, value))
    }
}

#[allow(clippy::too_many_arguments, reason = "they are the form's fields")]
#[server(prefix = "/actions", endpoint = "change-price")]
pub async fn change_price(
    connection: String,
    price_kind: PriceKind,
    id: String,
    key: String,
    #[server(default)] customer: String,
    #[server(default)] direction: String,
    #[server(default)] size: String,
    #[server(default)] first: String,
    #[server(default)] last: String,
    #[server(default)] product: String,
    #[server(default)] basis: String,
    #[server(default)] description: String,
    #[server(default)] unit: String,
    #[server(default)] recurrence: String,
    #[server(default)] step: Step,
) -> Submitted {
    let typed = TypedPrice {
        customer,
        direction,
        size,
        first,
        last,
        product,
        basis,
        description,
        unit,
        recurrence,
    };
    let form = PriceForm { connection, kind: price_kind, id, key, typed };
    let (draft, list) = (form.draft(), urls::prices(&form.connection));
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
                desk.billing
                    .change_price(&actor, &form.connection, &form.change(is_removal))
                    .await?;
                let first = form.typed.first.parse().ok().filter(|_| !is_removal);
                let saved = first.map(|first| t!("price-saved", month = month_name(first)));
                Next::done(list, saved.unwrap_or_else(|| t!("price-removed")))
            }
        })
    })
    .await
}
