//! Inputs that refill themselves from the draft and show their own problem.

use leptos::prelude::*;

use super::{Glyph, Icon};
use crate::web::Draft;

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
) -> impl IntoView {
    let draft = Draft::current();
    let (id, problem) = (format!("field-{name}"), draft.problem(name));
    let notes_id = format!("{id}-notes");
    view! {
        <div class="field">
            <label for=id.clone()>{label}</label>
            <input
                id=id
                name=name
                type=kind
                value=draft.value(name).unwrap_or(initial)
                placeholder=placeholder
                autocomplete=autocomplete
                inputmode=inputmode
                autofocus=problem.is_some() || (is_first && !draft.has_problems())
                aria-invalid=problem.is_some().then_some("true")
                aria-describedby=notes_id.clone()
            />
            <div id=notes_id>
                <FieldProblem problem />
                {hint.map(|hint| view! { <p class="hint">{hint}</p> })}
            </div>
        </div>
    }
}

pub struct Choice {
    pub value: String,
    pub label: String,
    pub detail: String,
}

#[component]
pub fn Choices(
    name: &'static str,
    label: String,
    choices: Vec<Choice>,
    initial: String,
) -> impl IntoView {
    let draft = Draft::current();
    let chosen = draft.value(name).unwrap_or(initial);
    let choices = choices.into_iter().map(|Choice { value, label, detail }| {
        let is_chosen = value == chosen;
        view! {
            <label class="choice">
                <input type="radio" name=name value=value checked=is_chosen />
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

#[component]
fn FieldProblem(problem: Option<String>) -> impl IntoView {
    problem.map(
        |text| view! { <p class="problem" role="alert"><Icon glyph=Glyph::Alert /> {text}</p> },
    )
}
