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
    options.insert(0, (String::new(), t!("lines-any")));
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
