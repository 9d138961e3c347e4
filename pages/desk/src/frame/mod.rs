//! What surrounds every page.

mod sidebar;

use connections::Connection;
use desk::Workload;
use islands::{DialogHost, FieldChecks, LiveRegions, SearchBox};
use platform_pages::{preferences::Preferences, prelude::*, ui::DemoBanner};
pub(crate) use sidebar::Sidebar;
use urls::Section;
use wording::explain_problem;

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
    let search = view! { <Search connection=current.as_ref().map(|one| one.name.clone()) /> };
    view! {
        <a class="skip" href="#content">{t!("skip-to-content")}</a>
        <div class="frame">
            <Sidebar section connections current workload />
            <div class="workspace">
                <header class="top-bar">{search} <DemoBanner /> <Preferences /></header>
                <main id="content">
                    <div id="notices" aria-live="polite"><Notices notices /></div>
                    {children.render()}
                </main>
            </div>
        </div>
        <DialogHost working=t!("working") no_answer=t!("no-answer") />
        <FieldChecks />
        <LiveRegions />
    }
}

/// On the list of customers it narrows that list, and the other matches follow it.
#[component]
fn Search(connection: Option<String>) -> impl IntoView {
    let request = expect_context::<Request>();
    let path = urls::path_of(&request.url).to_owned();
    let list = connection.map(|name| urls::customers(&name)).filter(|list| *list == path);
    let kept = ["filter", "sort", "order"].map(|name| {
        let value = request.query::<String>(name).filter(|_| list.is_some());
        value.map(|value| view! { <input type="hidden" name=name value=value /> })
    });
    let action = list.unwrap_or_else(|| urls::SEARCH.to_owned());
    let value = request.query("q").filter(|_| action == path).unwrap_or_default();
    view! {
        <form class="search" role="search" action=action>
            <Icon glyph=Glyph::Search />
            <SearchBox value label=t!("search") placeholder=t!("search-everything") />
            {kept}
            <div id="suggestions" class="menu"></div>
        </form>
    }
}

/// For every page of a connection that is archived or is a twin.
pub fn out_of_use(visit: &Visit, connections: &[Connection]) -> Option<Notice> {
    let name = visit.path::<String>("connection").ok()?.to_lowercase();
    let problem = connections.iter().find(|one| one.name.to_lowercase() == name)?.obstacle()?;
    Some(Notice::new(Tone::Warning, explain_problem(problem)))
}
