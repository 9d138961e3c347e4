//! Signs of how things stand. Each has words or a shape beside its colour.

use wording::{Notice, Tone};

use super::{Glyph, Icon};
use crate::prelude::*;

fn class(base: &str, tone: Tone) -> String {
    format!("{base} {}", <&str>::from(tone))
}

#[component]
pub fn Badge(
    tone: Tone,
    label: String,
    /// Keeps the page updating itself until this changes.
    #[prop(optional)]
    is_busy: bool,
) -> impl IntoView {
    view! { <span class=class("badge", tone) data-busy=is_busy>{label}</span> }
}

/// An SVG, because the content security policy allows no inline style to set a width with.
#[component]
pub fn Meter(percent: u8, #[prop(default = Tone::Neutral)] tone: Tone) -> impl IntoView {
    view! {
        <span class=class("meter", tone)>
            <svg aria-hidden="true"><rect width=format!("{percent}%") height="100%" /></svg>
            <span>{format!("{percent}%")}</span>
        </span>
    }
}

#[component]
pub fn Notices(notices: Vec<Notice>) -> impl IntoView {
    notices.into_iter().map(notice).collect_view()
}

fn notice(Notice { tone, title, details, small_print }: Notice) -> impl IntoView {
    let (glyph, role) = match tone {
        Tone::Neutral => (Glyph::Info, "status"),
        Tone::Good => (Glyph::Check, "status"),
        Tone::Warning => (Glyph::Alert, "alert"),
        Tone::Bad => (Glyph::Cross, "alert"),
    };
    view! {
        <div class=class("notice", tone) role=role>
            <Icon glyph />
            <div>
                <strong>{title}</strong>
                {details.into_iter().map(|detail| view! { <p>{detail}</p> }).collect_view()}
                {small_print.map(|text| view! { <small>{text}</small> })}
            </div>
        </div>
    }
}
