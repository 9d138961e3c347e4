//! Ways to move within a list. Their state lives in the address.

use model::Paging;
use tables::Format;
use wording::{count, t};

use super::{Export, Glyph, Icon};
use crate::{prelude::*, web::Request};

pub struct Link {
    pub label: String,
    pub url: String,
}

/// Sets one query parameter. Each choice is its value and its words; the first is the default.
#[component]
pub fn Tabs(
    label: String,
    parameter: &'static str,
    choices: Vec<(String, String)>,
    current: String,
    /// Where on a long page a click should land, as `#id`.
    #[prop(optional)]
    anchor: &'static str,
) -> impl IntoView {
    let request = expect_context::<Request>();
    let tabs = choices.into_iter().enumerate().map(|(index, (value, words))| {
        let url = request.url_with(parameter, if index == 0 { "" } else { &value }) + anchor;
        view! { <a href=url aria-current=(value == current).then_some("true")>{words}</a> }
    });
    view! { <nav class="tabs" aria-label=label>{tabs.collect_view()}</nav> }
}

#[component]
pub fn Pagination(
    paging: Paging,
    total: i64,
    /// The table's name, for [`Export`].
    #[prop(optional)]
    export: Option<&'static str>,
    #[prop(optional)] focus: bool,
) -> impl IntoView {
    let request = expect_context::<Request>();
    let (number, last_number) = (i64::from(paging.number()), (total - 1) / paging.limit() + 1);
    let step = |to: i64, glyph, label: String| {
        let url =
            (1..=last_number).contains(&to).then(|| request.url_with("page", &to.to_string()));
        view! { <StepLink url glyph label /> }
    };
    let range = if paging.offset() < total {
        let (first, last) = (paging.offset() + 1, total.min(paging.offset() + paging.limit()));
        t!("pages-range", first = count(first), last = count(last), total = count(total))
    } else {
        t!("pages-past-the-end", total = count(total))
    };
    let steps = (number > 1 || last_number > 1).then(|| {
        (
            step((number - 1).min(last_number), Glyph::Left, t!("pages-previous")),
            step(number + 1, Glyph::Right, t!("pages-next")),
        )
    });
    let export = export.map(|table| view! { <Export table focus /> });
    view! { <div class="pagination"><span role="status">{range}</span> {export} {steps}</div> }
}

/// An arrow to a neighbour. Without `url` there is none that way.
#[component]
pub fn StepLink(url: Option<String>, glyph: Glyph, label: String) -> impl IntoView {
    let is_disabled = url.is_none().then_some("true");
    view! {
        <a class="button square" role="link" href=url aria-disabled=is_disabled aria-label=label>
            <Icon glyph />
        </a>
    }
}

/// The table at `url`, in each format.
#[component]
pub fn Downloads(url: String) -> impl IntoView {
    [(Format::Xlsx, t!("download-xlsx")), (Format::Csv, t!("download-csv"))].map(
        |(format, label)| {
            view! {
                <a class="button" href=urls::with(&url, "format", &format.to_string())>
                    <Icon glyph=Glyph::Download /> {label}
                </a>
            }
        },
    )
}

/// Links side by side, each with a detail under its words.
pub fn tiles(links: impl IntoIterator<Item = (Link, String)>) -> AnyView {
    let tile = |(Link { label, url }, detail)| {
        view! { <a class="choice" href=url><span><strong>{label}</strong> <small>{detail}</small></span></a> }
    };
    view! { <div class="choices">{links.into_iter().map(tile).collect_view()}</div> }
}
