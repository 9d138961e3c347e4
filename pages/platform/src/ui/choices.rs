//! Fields that are picked, not typed.

use std::{collections::BTreeMap, fmt::Display};

use platform::form::Typed;
use serde::{Deserialize, Serialize};
use wording::{named, t};

use super::{FieldProblem, stored_values::filled};
use crate::{prelude::*, web::Draft};

pub struct Choice {
    pub value: String,
    pub label: String,
    pub detail: String,
}

impl Choice {
    pub fn new(value: impl Display, label: String, detail: String) -> Self {
        Self { value: value.to_string(), label, detail }
    }

    /// An enum's variants, each with its words from `group` and its detail from `group-detail`.
    pub fn each<T: Display>(group: &str, variants: impl IntoIterator<Item = T>) -> Vec<Self> {
        let details = format!("{group}-detail");
        let choice = |variant: T| Self {
            value: variant.to_string(),
            label: named(group, &variant),
            detail: named(&details, &variant),
        };
        variants.into_iter().map(choice).collect()
    }
}

/// What a server function receives from [`Choices`] that take several.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Ticked(BTreeMap<String, String>);

impl Ticked {
    pub fn values(self) -> Vec<String> {
        self.0.into_values().collect()
    }
}

impl Typed for Ticked {
    fn typed(&self) -> String {
        self.clone().values().join("\n")
    }
}

#[component]
pub fn Choices(
    name: &'static str,
    label: String,
    choices: Vec<Choice>,
    initial: String,
    /// Lets any number be ticked. They arrive as [`Ticked`]; `initial` and the draft hold one
    /// on each line.
    #[prop(optional)]
    takes_several: bool,
) -> impl IntoView {
    let draft = Draft::current();
    let chosen = filled(name, &label, initial, |chosen| {
        let picked = choices.iter().filter(|choice| chosen.lines().any(|one| one == choice.value));
        Vec::from_iter(picked.map(|choice| &*choice.label)).join(&t!("list-comma"))
    });
    let choices =
        choices.into_iter().enumerate().map(|(index, Choice { value, label, detail })| {
            let is_chosen = chosen.lines().any(|one| one == value);
            let (kind, name) = if takes_several {
                // A bare number in the brackets would be read as a place in a list.
                ("checkbox", format!("{name}[n{index}]"))
            } else {
                ("radio", name.to_owned())
            };
            view! {
                <label class="choice">
                    <input type=kind name=name value=value checked=is_chosen />
                    <span><strong>{label}</strong> <small>{detail}</small></span>
                </label>
            }
        });
    view! {
        <fieldset class="field">
            <legend>{label}</legend>
            <div class="choices">{choices.collect_view()}</div>
            <FieldProblem problem=draft.problem(name) />
        </fieldset>
    }
}

/// A yes or no. Left unticked it posts nothing, so its field needs a default.
#[component]
pub fn Tick(name: &'static str, label: String, detail: String, initial: bool) -> impl IntoView {
    let words = |value: &str| if value == "true" { t!("yes") } else { t!("no") };
    let is_ticked = filled(name, &label, initial.to_string(), words) == "true";
    view! {
        <label class="choice">
            <input type="checkbox" name=name value="true" checked=is_ticked />
            <span><strong>{label}</strong> <small>{detail}</small></span>
        </label>
    }
}
