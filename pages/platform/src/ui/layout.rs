//! The blocks that pages are built from.

use wording::{DASH, t};

use super::{Glyph, Icon, Link};
use crate::prelude::*;

#[component]
pub fn PageHeader(
    title: String,
    #[prop(optional)] parent: Option<Link>,
    #[prop(optional)] subtitle: Option<AnyView>,
    /// The page's actions.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let parent = parent.map(|Link { label, url }| {
        view! { <a class="parent" href=url><Icon glyph=Glyph::Left /> {label}</a> }
    });
    view! {
        <div class="page-header">
            <div>
                {parent}
                <h1>{title}</h1>
                {subtitle.map(|subtitle| view! { <div class="subtitle">{subtitle}</div> })}
            </div>
            <div class="actions">{children.map(Children::render)}</div>
        </div>
    }
}

#[component]
pub fn Panel(
    title: String,
    #[prop(optional_no_strip)] more: Option<Link>,
    children: Children,
) -> impl IntoView {
    view! {
        <section class="panel">
            <header>
                <h2>{title}</h2>
                {more.map(|Link { label, url }| view! { <a href=url>{label}</a> })}
            </header>
            {children.render()}
        </section>
    }
}

/// A headline figure. It links to the rows behind it.
#[component]
pub fn Stat(
    label: String,
    /// One for each currency. None shows a dash.
    values: Vec<String>,
    #[prop(optional_no_strip)] url: Option<String>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let values = if values.is_empty() { vec![DASH.to_owned()] } else { values };
    let values = values.into_iter().map(|value| view! { <span>{value}</span> }).collect_view();
    let figure = match url {
        Some(url) => view! { <a class="figure" href=url>{values}</a> },
        None => view! { <div class="figure">{values}</div> },
    };
    view! {
        <div class="stat">
            <h2>{label}</h2>
            {figure}
            {children.map(|note| view! { <div class="note">{note.render()}</div> })}
        </div>
    }
}

/// One row of a `<dl class="facts">`.
#[component]
pub fn Fact(label: String, children: Children) -> impl IntoView {
    view! { <div><dt>{label}</dt> <dd>{children.render()}</dd></div> }
}

/// A label and its value as a [`Fact`], or nothing if the value is blank.
pub fn fact_unless_blank((label, value): (String, String)) -> Option<impl IntoView> {
    (!value.is_empty()).then(|| view! { <Fact label>{value}</Fact> })
}

/// Stands where a list would be, and says why there is none.
#[component]
pub fn Empty(
    title: String,
    #[prop(optional)] detail: Option<String>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <div class="empty">
            <strong>{title}</strong>
            {detail.map(|detail| view! { <p>{detail}</p> })}
            {children.map(Children::render)}
        </div>
    }
}

#[component]
pub fn ErrorPage(title: String, message: String) -> impl IntoView {
    view! {
        <div class="empty whole-page">
            <h1>{title}</h1>
            <p>{message}</p>
            <a class="button" href=urls::HOME>{t!("error-go-home")}</a>
        </div>
    }
}
