//! The page on which a connection is checked.

use desk::connection_check::{CheckReport, LatestCheck};
use model::Permission;
use platform_pages::prelude::*;
use wording::{
    connection_check::{Group, check_as_text, conclusion, groups},
    zoned_minute,
};

#[page(check_connection)]
async fn check(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let name = desk.connections.any_connection(actor, &visit.path::<String>("name")?).await?.name;
    let LatestCheck { report, is_running } = desk.latest_check(actor, &name).await?;
    let act = if report.is_some() || is_running {
        t!("connection-check-again")
    } else {
        t!("connection-check-run")
    };
    let content = match report {
        _ if is_running => {
            let notices = vec![Notice::new(Tone::Neutral, t!("connection-check-running"))];
            view! { <div data-busy><Notices notices /></div> }
        }
        Some((report, at)) => findings(&report, t!("connection-check-at", time = zoned_minute(at))),
        None => view! {
            <div class="panel"><Empty title=t!("connection-check-none") detail=t!("connection-check-intro") /></div>
        },
    };
    let title = t!("connection-check-named", name = &name);
    let parent = Link { label: t!("section-connections"), url: urls::CONNECTIONS.to_owned() };
    let body = view! {
        <PageHeader title=title.clone() parent>
            <Form action=CheckConnection::PATH hidden=vec![("name", name)]>
                <button class="button primary">{act}</button>
            </Form>
        </PageHeader>
        <div id="check" class="stack" data-live>{content}</div>
    };
    Ok(Page::new(title, body))
}

/// For a connection's overview.
pub fn check_button(visit: &Visit, name: &str) -> Option<AnyView> {
    visit.actor.can(Permission::ManageConnections).then(|| {
        view! { <a class="button" href=urls::check_connection(name)>{t!("connection-check-link")}</a> }
    })
}

fn findings(report: &CheckReport, checked_at: String) -> AnyView {
    let notices = vec![Notice { small_print: Some(checked_at), ..conclusion(report) }];
    let (panels, text) =
        (groups(report).into_iter().map(panel).collect_view(), check_as_text(report));
    view! {
        <Notices notices />
        {panels}
        <Panel title=t!("connection-check-report")>
            <div class="summary stack">
                <p>{t!("connection-check-report-note")}</p>
                <details>
                    <summary class="button">{t!("connection-check-report-show")}</summary>
                    <pre class="secret" lang="en">{text}</pre>
                </details>
            </div>
        </Panel>
    }
}

fn panel(Group { title, findings, .. }: Group) -> AnyView {
    let is_brief = findings.iter().all(|(_, details)| details.is_empty());
    let items = findings.into_iter().map(|(finding, details)| {
        let details = details.into_iter().map(|detail| view! { <p>{detail}</p> }).collect_view();
        view! { <li><span>{finding}</span> {details}</li> }
    });
    let items = items.collect_view();
    view! { <Panel title><ul class="findings" class:brief=is_brief>{items}</ul></Panel> }
}

#[action]
async fn check_connection(name: String) -> Submitted {
    let url = urls::check_connection(&name);
    submit(Draft::posted(&url), async |visit| {
        visit.desk.start_check(&visit.actor, &name).await?;
        Ok(Next::to(&url))
    })
    .await
}
