//! Fields that are picked, not typed.

use leptos::prelude::*;

use super::field::FieldProblem;
use crate::web::Draft;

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
    /// Lets any number be ticked. They are posted as `name[value]`; `initial` and the draft hold
    /// them with spaces between.
    #[prop(optional)]
    takes_several: bool,
) -> impl IntoView {
    let draft = Draft::current();
    let chosen = draft.value(name).unwrap_or(initial);
    let choices = choices.into_iter().map(|Choice { value, label, detail }| {
        let is_chosen = chosen.split(' ').any(|one| one == value);
        let (kind, name) = if takes_several {
            ("checkbox", format!("{name}[{value}]"))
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
