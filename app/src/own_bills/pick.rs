//! Lists that narrow a page. What is picked goes into the address.

use std::fmt::Display;

use leptos::prelude::*;

use crate::{
    text::{named, t},
    urls,
    web::Request,
};

/// Values and their words.
pub type Options = Vec<(String, String)>;

pub fn options<T: Display>(group: &str, variants: impl Iterator<Item = T>) -> Options {
    variants.map(|variant| (variant.to_string(), named(group, variant))).collect()
}

pub fn all_or(mut options: Options) -> Options {
    options.insert(0, (String::new(), t!("own-all")));
    options
}

#[component]
pub fn Picks(children: Children) -> impl IntoView {
    let action = urls::path_of(&expect_context::<Request>().url).to_owned();
    view! {
        <form class="picks" action=action>
            {children()}
            <button class="button">{t!("own-show")}</button>
        </form>
    }
}

#[component]
pub fn Pick(
    name: &'static str,
    label: String,
    mut options: Options,
    current: String,
) -> impl IntoView {
    // What narrows the figures must show, even when it is no longer among the choices.
    if !current.is_empty() && options.iter().all(|(value, _)| *value != current) {
        options.push((current.clone(), current.clone()));
    }
    let options = options.into_iter().map(|(value, words)| {
        let is_current = value == current;
        view! { <option value=value selected=is_current>{words}</option> }
    });
    let id = format!("pick-{name}");
    view! {
        <div class="field">
            <label for=id.clone()>{label}</label>
            <select id=id name=name>{options.collect_view()}</select>
        </div>
    }
}
