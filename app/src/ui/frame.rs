//! What surrounds every page.

use desk::{
    Workload,
    connections::{Connection, Feature},
};
use leptos::prelude::*;

use super::{
    Glyph, Icon, Notices,
    sidebar::{Brand, Sidebar},
};
use crate::{
    islands::{DialogHost, FieldChecks, LiveRegions, SearchBox},
    preferences::Preferences,
    text::t,
    urls,
    web::{Notice, Request, Section},
};

#[component]
pub fn Frame(
    section: Option<Section>,
    connections: Vec<Connection>,
    /// The name of the connection that the sidebar and the search box lead into.
    current: Option<String>,
    workload: Workload,
    notices: Vec<Notice>,
    children: Children,
) -> impl IntoView {
    let current = connections.iter().find(|one| Some(&one.name) == current.as_ref()).cloned();
    let searched = current.clone().filter(|current| current.kind.supports(Feature::Reselling));
    let search = searched.map(|Connection { name, .. }| view! { <Search connection=name /> });
    view! {
        <a class="skip" href="#content">{t!("skip-to-content")}</a>
        <div class="frame">
            <Sidebar section connections current workload />
            <div class="workspace">
                <header class="top-bar">{search} <DemoBanner /> <Preferences /></header>
                <main id="content">
                    <div id="notices" aria-live="polite"><Notices notices /></div>
                    {children()}
                </main>
            </div>
        </div>
        <DialogHost working=t!("working") no_answer=t!("no-answer") />
        <FieldChecks />
        <LiveRegions />
    }
}

#[component]
pub fn GuestFrame(notices: Vec<Notice>, children: Children) -> impl IntoView {
    view! {
        <div class="guest">
            <header class="top-bar"><DemoBanner /> <Preferences /></header>
            <main>
                <Brand />
                <Notices notices />
                {children()}
            </main>
        </div>
    }
}

#[component]
fn DemoBanner() -> impl IntoView {
    expect_context::<Request>().site.is_demo.then(|| {
        view! { <p class="demo"><strong>{t!("demo-title")}</strong> <span>{t!("demo-detail")}</span></p> }
    })
}

#[component]
fn Search(connection: String) -> impl IntoView {
    let (request, action) = (expect_context::<Request>(), urls::customers(&connection));
    let is_on_list = urls::path_of(&request.url) == action;
    let from_list = move |name| request.query::<String>(name).filter(|_| is_on_list);
    let kept = ["filter", "sort", "order"].map(|name| {
        from_list(name).map(|value| view! { <input type="hidden" name=name value=value /> })
    });
    view! {
        <form class="search" role="search" action=action>
            <Icon glyph=Glyph::Search />
            <SearchBox
                value=from_list("q").unwrap_or_default()
                label=t!("search-label")
                placeholder=t!("search-placeholder")
            />
            {kept}
        </form>
    }
}
