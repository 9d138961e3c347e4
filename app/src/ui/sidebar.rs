use desk::{Workload, connections::Connection};
use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;

use super::{Form, Glyph, Icon};
use crate::{
    access::SignOut,
    text::{named, t},
    urls,
    web::{Request, Section, Visit},
};

#[component]
pub fn Brand() -> impl IntoView {
    let icon = format!("/{}/icon.svg", expect_context::<Request>().site.assets_path);
    view! {
        <a class="brand" href=urls::HOME>
            <img src=icon alt="" width="26" height="26" />
            {t!("product")}
        </a>
    }
}

#[component]
pub fn Sidebar(
    section: Option<Section>,
    connections: Vec<Connection>,
    current: Option<String>,
    workload: Workload,
) -> impl IntoView {
    let actor = expect_context::<Visit>().actor;
    let link = move |to: Section, glyph, url: String| {
        let waiting = match to {
            Section::Approvals => workload.approvals,
            Section::Attention => workload.unknown_allocations,
            Section::Alerts => workload.unseen_alerts,
            _ => 0,
        };
        view! {
            <a href=url aria-current=(section == Some(to)).then_some("page")>
                <Icon glyph />
                {named("section", to)}
                {count(waiting)}
            </a>
        }
    };
    let work = match &current {
        Some(connection) => vec![
            link(Section::Overview, Glyph::Tiles, urls::overview(connection)),
            link(Section::Customers, Glyph::Building, urls::customers(connection)),
            link(Section::Bills, Glyph::Receipt, urls::latest_bills(connection)),
            link(Section::Batches, Glyph::Rows, urls::batches(connection)),
            link(Section::TopUps, Glyph::Refresh, urls::top_ups(connection)),
        ],
        None => vec![link(Section::Overview, Glyph::Tiles, urls::HOME.to_owned())],
    };
    let inboxes = [
        (Section::Approvals, Glyph::Check, urls::APPROVALS),
        (Section::Attention, Glyph::Alert, urls::ATTENTION),
        (Section::Alerts, Glyph::Bell, urls::ALERTS),
    ]
    .map(|(to, glyph, url)| link(to, glyph, url.to_owned()));
    let desk = [
        (Permission::ManageUsers, Section::Users, Glyph::Person, urls::USERS),
        (Permission::ManageConnections, Section::Connections, Glyph::Cloud, urls::CONNECTIONS),
        (Permission::ManageSettings, Section::Settings, Glyph::Sliders, urls::SETTINGS),
        (Permission::Read, Section::Audit, Glyph::Clock, urls::AUDIT),
    ]
    .map(|(needed, to, glyph, url)| actor.can(needed).then(|| link(to, glyph, url.to_owned())));
    let (name, role) = (actor.name().to_owned(), named("role", actor.role()));

    view! {
        <aside class="sidebar">
            <Brand />
            {current.map(|current| view! { <Switcher section connections current /> })}
            <button class="button menu-button" popovertarget="sections">
                {t!("menu")} {count(workload.approvals + workload.unknown_allocations + workload.unseen_alerts)}
            </button>
            // A popover only on a narrow screen. The styles pin it open on a wide one.
            <nav id="sections" popover="auto" aria-label=t!("navigation") data-live>{work} <hr /> {inboxes} <hr /> {desk}</nav>
            <div class="account">
                <p><strong>{name}</strong> <small>{role}</small></p>
                <Form action=SignOut::PATH>
                    <button class="button quiet">{t!("sign-out")}</button>
                </Form>
            </div>
        </aside>
    }
}

fn count(waiting: usize) -> impl IntoView {
    (waiting > 0).then(|| view! { " " <span class="count">{waiting}</span> })
}

#[component]
fn Switcher(
    section: Option<Section>,
    connections: Vec<Connection>,
    current: String,
) -> impl IntoView {
    let same_section_of = match section {
        Some(Section::Customers) => urls::customers,
        Some(Section::Bills) => urls::latest_bills,
        Some(Section::Batches) => urls::batches,
        Some(Section::TopUps) => urls::top_ups,
        _ => urls::overview,
    };
    let choices = connections.into_iter().map(|Connection { name, kind, .. }| {
        let (url, is_current) = (same_section_of(&name), name == current);
        view! {
            <a href=url aria-current=is_current.then_some("true")>
                <strong>{name}</strong>
                <small>{named("kind", kind)}</small>
            </a>
        }
    });
    let choices = choices.collect_view();
    view! {
        <details class="switcher">
            <summary>
                <span><small>{t!("connection")}</small> <strong>{current}</strong></span>
                <Icon glyph=Glyph::Down />
            </summary>
            <div class="menu">{choices}</div>
        </details>
    }
}
