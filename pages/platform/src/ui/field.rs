//! Inputs that refill themselves from the draft and show their own problem.

use wording::t;

use super::{
    Glyph, Icon,
    stored_values::{filled, on_one_line},
};
use crate::{
    prelude::*,
    web::{Draft, HELD_PREFIX},
};

/// Marks the fields that narrow a list.
#[derive(Clone, Copy)]
pub(super) struct InFilters;

/// A dialog over a list may have a field of the same name as one of the list's filters.
pub(super) fn field_id(name: &str) -> String {
    format!("{}-{name}", if use_context::<InFilters>().is_some() { "filter" } else { "field" })
}

#[component]
pub fn TextField(
    name: &'static str,
    label: String,
    #[prop(optional)] hint: Option<String>,
    #[prop(optional)] initial: String,
    #[prop(optional_no_strip)] placeholder: Option<String>,
    #[prop(default = "text")] kind: &'static str,
    #[prop(default = "off")] autocomplete: &'static str,
    #[prop(optional)] inputmode: Option<&'static str>,
    /// Takes the focus, unless another field has a problem.
    #[prop(optional)]
    is_first: bool,
    /// A page that shows this field with its problem, if its address holds a value for it.
    #[prop(optional)]
    checked_at: Option<String>,
) -> impl IntoView {
    let draft = Draft::current();
    let (id, problem) = (field_id(name), draft.problem(name));
    let value = filled(name, &label, initial, on_one_line);
    let held_name = format!("{HELD_PREFIX}{name}");
    let held = draft.value(&held_name);
    let placeholder = held.as_ref().map(|_| t!("connections-key-held")).or(placeholder);
    view! {
        <div class="field">
            {held.map(|held| view! { <input type="hidden" name=held_name value=held /> })}
            <label for=id.clone()>{label}</label>
            <input
                id=id.clone()
                name=name
                type=kind
                value=value
                placeholder=placeholder
                autocomplete=autocomplete
                inputmode=inputmode
                data-check=checked_at
                autofocus=problem.is_some() || (is_first && !draft.has_problems())
                aria-invalid=problem.is_some().then_some("true")
                aria-describedby=format!("{id}-notes")
            />
            <FieldNotes id problem hint />
        </div>
    }
}

/// Enter does not send its form, which suits one whose buttons do opposite things.
#[component]
pub fn TextArea(
    name: &'static str,
    label: String,
    #[prop(optional)] hint: Option<String>,
    #[prop(optional)] initial: String,
    rows: u8,
) -> impl IntoView {
    let draft = Draft::current();
    let (id, problem) = (field_id(name), draft.problem(name));
    // Leptos would write a text area's children unescaped.
    let escaped =
        html_escape::encode_text(&filled(name, &label, initial, on_one_line)).into_owned();
    view! {
        <div class="field">
            <label for=id.clone()>{label}</label>
            <textarea
                id=id.clone()
                name=name
                rows=rows
                autofocus=problem.is_some()
                aria-invalid=problem.is_some().then_some("true")
                aria-describedby=format!("{id}-notes")
                inner_html=escaped
            />
            <FieldNotes id problem hint />
        </div>
    }
}

#[component]
pub(super) fn FieldNotes(
    id: String,
    problem: Option<String>,
    hint: Option<String>,
) -> impl IntoView {
    view! {
        <div id=format!("{id}-notes")>
            <FieldProblem problem />
            {hint.map(|hint| view! { <p class="hint">{hint}</p> })}
        </div>
    }
}

#[component]
pub fn FieldProblem(problem: Option<String>) -> impl IntoView {
    problem.map(
        |text| view! { <p class="problem" role="alert"><Icon glyph=Glyph::Alert /> {text}</p> },
    )
}
