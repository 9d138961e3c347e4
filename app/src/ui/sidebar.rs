use access::Actor;
use connections::{Connection, Feature, Kind};
use desk::Workload;
use leptos::{prelude::*, server_fn::ServerFn};
use model::Permission;

use super::{Form, Glyph, Icon};
use crate::{
    access::SignOut,
    text::{named, t},
    urls,
    web::{Request, Section, Visit},
};

type UrlOf = fn(&str) -> String;

/// The sections within a connection, each with what its kind must support.
const SECTIONS: &[(Section, Option<Feature>, Glyph, UrlOf)] = &[
    (Section::Overview, None, Glyph::Tiles, urls::overview),
    (Section::Customers, Some(Feature::Reselling), Glyph::Building, urls::customers),
    (Section::Onboarding, Some(Feature::Reselling), Glyph::Door, urls::onboarding),
    (Section::SubResellers, Some(Feature::Reselling), Glyph::Branches, urls::sub_resellers),
    (Section::Batches, Some(Feature::Reselling), Glyph::Rows, urls::batches),
    (Section::TopUps, Some(Feature::Reselling), Glyph::Refresh, urls::top_ups),
    (Section::Bills, Some(Feature::Reselling), Glyph::Receipt, urls::latest_bills),
    (Section::Close, Some(Feature::Reselling), Glyph::Calendar, urls::latest_close),
    (Section::Receivables, Some(Feature::Reselling), Glyph::Banknote, urls::receivables),
    (Section::OwnBills, Some(Feature::OwnBills), Glyph::Receipt, urls::latest_own_bills),
    (Section::Costs, Some(Feature::OwnBills), Glyph::Search, urls::costs),
    (Section::Vouchers, Some(Feature::Vouchers), Glyph::Ticket, urls::vouchers),
    (Section::Discounts, Some(Feature::Reselling), Glyph::Percent, urls::discounts),
    (Section::Projects, Some(Feature::Projects), Glyph::Box, urls::projects),
    (Section::Directories, Some(Feature::Zone), Glyph::Folder, urls::directories),
    (Section::Quotas, Some(Feature::ProductQuotas), Glyph::Sliders, urls::quota_products),
    (Section::Applications, Some(Feature::ProductQuotas), Glyph::Receipt, urls::applications),
    (Section::Tags, Some(Feature::Tags), Glyph::Tag, urls::tags),
    (Section::TaggedResources, Some(Feature::Tags), Glyph::Box, urls::tagged_resources),
];
/// A rule is drawn above each of these: customers and credit, money, and the cloud's resources.
const GROUP_STARTS: [Section; 5] =
    [Section::Customers, Section::Bills, Section::OwnBills, Section::Projects, Section::Quotas];

pub fn sections_of(kind: Kind) -> impl Iterator<Item = (Section, Glyph, UrlOf)> {
    let offered =
        SECTIONS.iter().filter(move |(_, needed, ..)| needed.is_none_or(|one| kind.supports(one)));
    offered.map(|&(section, _, glyph, url_of)| (section, glyph, url_of))
}

type Shared = (Section, Glyph, &'static str);

/// What waits for a person, over all connections.
pub fn inboxes(connections: &[Connection]) -> impl Iterator<Item = Shared> + use<> {
    let has_quotas = connections.iter().any(|one| one.kind.supports(Feature::Pressure));
    [
        (Section::Approvals, Glyph::Check, urls::APPROVALS),
        (Section::Attention, Glyph::Alert, urls::ATTENTION),
        (Section::Alerts, Glyph::Bell, urls::ALERTS),
    ]
    .into_iter()
    .chain(has_quotas.then_some((Section::Pressure, Glyph::Gauge, urls::PRESSURE)))
}

/// The sections about the desk itself that the actor may open.
pub fn desk_sections(actor: &Actor) -> impl Iterator<Item = Shared> {
    [
        (Permission::ManageUsers, Section::Users, Glyph::Person, urls::USERS),
        (Permission::ManageConnections, Section::Connections, Glyph::Cloud, urls::CONNECTIONS),
        (Permission::ManageSettings, Section::Settings, Glyph::Sliders, urls::SETTINGS),
        (Permission::ManageSettings, Section::Status, Glyph::Pulse, urls::STATUS),
        (Permission::Read, Section::Audit, Glyph::Clock, urls::AUDIT),
    ]
    .into_iter()
    .filter_map(|(needed, to, glyph, url)| actor.can(needed).then_some((to, glyph, url)))
}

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
    current: Option<Connection>,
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
    let mut work = match &current {
        Some(Connection { name, kind, .. }) => sections_of(*kind).map(|(to, glyph, url_of)| (to, glyph, url_of(name))).collect(),
        None => vec![(Section::Overview, Glyph::Tiles, urls::HOME.to_owned())],
    }
    .into_iter()
    .map(|(to, glyph, url)| view! { {GROUP_STARTS.contains(&to).then(|| view! { <hr /> })} {link(to, glyph, url)} });
    let (overview, work) = (work.next(), Vec::from_iter(work));
    let shared = |(to, glyph, url): Shared| link(to, glyph, url.to_owned());
    let inboxes = Vec::from_iter(inboxes(&connections).map(shared));
    let desk = Vec::from_iter(desk_sections(&actor).map(shared));
    let (name, role) = (actor.name().to_owned(), named("role", actor.role()));

    view! {
        <aside class="sidebar">
            <Brand />
            {current.map(|current| view! { <Switcher section connections current=current.name /> })}
            <button class="button menu-button" popovertarget="sections">
                {t!("menu")} {count(workload.approvals + workload.unknown_allocations + workload.unseen_alerts)}
            </button>
            // A popover only on a narrow screen. The styles pin it open on a wide one.
            <nav id="sections" popover="auto" aria-label=t!("navigation") data-live>
                {overview} {inboxes} {work} <hr /> <div class="desk-links">{desk}</div>
            </nav>
            <div class="account">
                <a href=urls::MY_ACCOUNT title=t!("my-account")><strong>{name}</strong> <small>{role}</small></a>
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
    let choices = connections.into_iter().map(|Connection { name, kind, is_archived, .. }| {
        let same_section = sections_of(kind).find(|(one, ..)| Some(*one) == section);
        let url = same_section.map_or_else(|| urls::overview(&name), |(.., url_of)| url_of(&name));
        let is_current = name == current;
        view! {
            <a href=url aria-current=is_current.then_some("true")>
                <strong>{name}</strong>
                <small>{if is_archived { t!("connections-archived") } else { named("kind", kind) }}</small>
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
