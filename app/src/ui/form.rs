use leptos::prelude::*;

use super::Notices;
use crate::{text::t, web::Draft};

/// Posts to a server function. The server does all the checking, in the visitor's language.
#[component]
pub fn Form(
    action: &'static str,
    #[prop(optional)] hidden: Vec<(&'static str, String)>,
    children: Children,
) -> impl IntoView {
    view! {
        <form method="post" action=action novalidate>
            {hidden_inputs(hidden)}
            {children()}
        </form>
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
            {children()}
        </div>
    }
}

#[component]
pub fn FormActions(#[prop(into)] cancel_url: String, children: Children) -> impl IntoView {
    view! {
        <div class="form-actions">
            <a class="button quiet" href=cancel_url data-cancel>{t!("cancel")}</a>
            {children()}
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
