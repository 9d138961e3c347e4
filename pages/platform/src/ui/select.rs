use std::fmt::Display;

use leptos::context::Provider;
use wording::{named, t};

use super::{
    field::{FieldNotes, InFilters, field_id},
    stored_values::filled,
};
use crate::{
    prelude::*,
    web::{Draft, Request},
};

/// For more choices than fit side by side. Each is its value and its words.
#[component]
pub fn Select(
    name: &'static str,
    label: String,
    mut choices: Vec<(String, String)>,
    #[prop(optional)] initial: String,
    #[prop(optional)] hint: Option<String>,
) -> impl IntoView {
    let draft = Draft::current();
    let (id, problem) = (field_id(name), draft.problem(name));
    let chosen = filled(name, &label, initial, |chosen| {
        let found = choices.iter().find(|(value, _)| value == chosen);
        found.map_or(chosen, |(_, words)| words).to_owned()
    });
    // What is in force must show, even when it is no longer on offer.
    if !chosen.is_empty() && choices.iter().all(|(value, _)| *value != chosen) {
        choices.push((chosen.clone(), chosen.clone()));
    }
    let options = choices.into_iter().map(|(value, words)| {
        let is_chosen = value == chosen;
        view! { <option value=value selected=is_chosen>{words}</option> }
    });
    view! {
        <div class="field">
            <label for=id.clone()>{label}</label>
            <select
                id=id.clone()
                name=name
                aria-invalid=problem.is_some().then_some("true")
                aria-describedby=format!("{id}-notes")
            >
                {options.collect_view()}
            </select>
            <FieldNotes id problem hint />
        </div>
    }
}

/// A filter's choices, after one that lets everything through.
pub fn any_or(choices: impl IntoIterator<Item = (String, String)>) -> Vec<(String, String)> {
    after_blank(t!("lines-any"), choices)
}

/// `choices`, after one with these words whose value is blank.
pub fn after_blank(
    words: String,
    choices: impl IntoIterator<Item = (String, String)>,
) -> Vec<(String, String)> {
    [(String::new(), words)].into_iter().chain(choices).collect()
}

/// An enum's variants, each with its words from `group`.
pub fn options<T: Display>(
    group: &str,
    variants: impl IntoIterator<Item = T>,
) -> Vec<(String, String)> {
    variants.into_iter().map(|variant| (variant.to_string(), named(group, variant))).collect()
}

/// Fields that narrow this page's list, through its address.
#[component]
pub fn Filters(children: Children) -> impl IntoView {
    let path = urls::path_of(&expect_context::<Request>().url).to_owned();
    view! {
        <form class="picks" action=path aria-label=t!("lines-filters")>
            <Provider value=InFilters>{children.render()}</Provider>
            <button class="button">{t!("own-show")}</button>
        </form>
    }
}
