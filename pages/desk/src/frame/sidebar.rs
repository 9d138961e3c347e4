use access_pages::sign_in::SignOut;
use connections::Connection;
use desk::Workload;
use platform_pages::{
    prelude::*,
    ui::{Brand, Shared, business_sections, desk_sections, inboxes, sections_of},
};
use urls::Section;

/// A rule is drawn above each of these: customers and credit, money, and the cloud's resources.
const GROUP_STARTS: [Section; 5] =
    [Section::Customers, Section::Bills, Section::OwnBills, Section::Projects, Section::Quotas];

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
    let business = Vec::from_iter(business_sections(&connections).map(shared));
    let business = (!business.is_empty()).then(|| view! { <hr /> {business} });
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
                {overview} {inboxes} {business} {work} <hr /> <div class="desk-links">{desk}</div>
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
