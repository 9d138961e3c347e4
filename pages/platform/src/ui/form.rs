use islands::FORM_KEY;
use platform::random_token;
use wording::t;

use super::{Notices, stored_values::compare};
use crate::{
    prelude::*,
    web::{Draft, SEEN_FIELD},
};

/// Posts to a server function. The server does all the checking, in the visitor's language.
#[component]
pub fn Form(
    #[prop(into)] action: String,
    #[prop(optional)] hidden: Vec<(&'static str, String)>,
    /// Of what it replaces. Its operation checks it with `Actor::require_unchanged`.
    #[prop(optional, into)]
    mark: MaybeMark,
    /// Then `action` is a route made by `upload`.
    #[prop(optional)]
    has_file: bool,
    children: Children,
) -> impl IntoView {
    let fields = children.render();
    let (seen, changes) = compare(&action, mark.0);
    let seen = seen.and_then(|seen| Some((SEEN_FIELD, serde_json::to_string(&seen).ok()?)));
    let hidden = [hidden, vec![(FORM_KEY, random_token())], Vec::from_iter(seen)].concat();
    view! {
        <form method="post" action=action enctype=has_file.then_some("multipart/form-data") novalidate>
            {hidden_inputs(hidden)}
            <Notices notices=Vec::from_iter(changes) />
            {fields}
        </form>
    }
}

/// A mark, or an `Option` of one for a form that also adds.
#[derive(Default)]
pub struct MaybeMark(Option<String>);

impl<T: Into<Option<String>>> From<T> for MaybeMark {
    fn from(mark: T) -> Self {
        Self(mark.into())
    }
}

pub fn hidden_inputs(fields: Vec<(&'static str, String)>) -> AnyView {
    let input = |(name, value)| view! { <input type="hidden" name=name value=value /> };
    fields.into_iter().map(input).collect_view().into_any()
}

/// A form as a page of its own. A link marked `data-dialog` shows the same card as a dialog.
#[component]
pub fn FormCard(
    title: String,
    #[prop(optional)] intro: Option<String>,
    children: Children,
) -> impl IntoView {
    view! {
        <div id="form-card" class="form-card">
            <h1 id="form-title" tabindex="-1" data-focus>{title}</h1>
            {intro.map(|intro| view! { <p class="intro">{intro}</p> })}
            <Notices notices=Draft::current().notices />
            {children.render()}
        </div>
    }
}

#[component]
pub fn FormActions(#[prop(into)] cancel_url: String, children: Children) -> impl IntoView {
    view! {
        <div class="form-actions">
            <a class="button quiet" href=cancel_url data-cancel>{t!("cancel")}</a>
            {children.render()}
        </div>
    }
}

/// The end of a review. Its server function learns which button was pressed from `step`.
#[component]
pub fn ReviewActions(
    cancel_url: String,
    act: String,
    #[prop(optional)] is_removal: bool,
) -> impl IntoView {
    let (step, class) =
        if is_removal { ("remove", "button danger") } else { ("confirm", "button primary") };
    view! {
        <FormActions cancel_url>
            <button class="button" name="step" value="back">{t!("back")}</button>
            <button class=class name="step" value=step>{act}</button>
        </FormActions>
    }
}
