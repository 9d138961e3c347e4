use connections::Feature;
use credit::thresholds::Scope;
use credit_pages::thresholds::thresholds_fact;
use desk::alerts::Alert;
use model::{Paging, Permission, vendor_time::ZONE_NAME};
use platform_pages::{prelude::*, ui::Tabs};
use wording::{
    alerts::{sentence, url_of},
    minute, with_signs_attached,
};
use workflow::alerts::Newsworthy;

use super::export;

const CLEARED: &str = "cleared";

#[page(ALERTS)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let shows_cleared = request.query::<String>("show").is_some_and(|show| show == CLEARED);
    let paging = visit.paging_of("alerts", Paging::DEFAULT_SIZE);
    let (found, none) = if shows_cleared {
        (desk.cleared_alerts(actor, paging).await?, t!("alerts-none-cleared"))
    } else {
        (desk.open_alerts(actor, paging).await?, t!("alerts-none"))
    };
    if visit.wants_export("alerts") {
        let stem = if shows_cleared { "cleared-alerts" } else { "alerts" };
        return visit.export(stem, export::sheet(found));
    }
    let mark = mark_button(&visit, &found.items);
    let channels = actor.can(Permission::ManageSettings).then(|| {
        view! { <a class="button" href=urls::SETTINGS>{t!("channels")}</a> }
    });
    let thresholds = thresholds(&visit).await?;
    let columns =
        vec![Column::text(t!("alert")), Column::text(t!("alert-raised", zone = ZONE_NAME))];
    let choices =
        vec![(String::new(), t!("alerts-open")), (CLEARED.to_owned(), t!("alerts-cleared"))];
    let current = if shows_cleared { CLEARED.to_owned() } else { String::new() };
    let rows = found.map(row);
    let body = view! {
        <PageHeader title=t!("section-alerts")>{channels} {mark}</PageHeader>
        <Tabs label=t!("status") parameter="show" choices current />
        <div class="columns">
            <section class="panel">
                <PagedTable label=t!("section-alerts") columns rows export="alerts"><Empty title=none /></PagedTable>
            </section>
            {thresholds}
        </div>
    };
    Ok(Page::new(t!("section-alerts"), body))
}

fn is_new(alert: &Alert) -> bool {
    alert.cleared_at.is_none() && alert.seen_by.is_none()
}

fn row(alert: Alert) -> AnyView {
    let status = match (alert.cleared_at, &alert.seen_by) {
        (Some(at), _) => {
            view! { <small>{t!("alert-cleared", time = minute(at))}</small> }
        }
        (_, Some(name)) => view! { <small>{t!("alert-seen", name = name)}</small> },
        _ => view! { <div><Badge tone=Tone::Warning label=t!("alert-new") /></div> },
    };
    view! {
        <tr>
            <td>
                <a class="sentence" href=url_of(&alert)>{with_signs_attached(&sentence(&alert.news))} <Icon glyph=Glyph::Right /></a>
                <small>{format!("{} · {}", named("alert-topic", alert.news.topic()), alert.connection)}</small>
            </td>
            <td><span class="time">{minute(alert.raised_at)}</span> {status}</td>
        </tr>
    }
}

fn mark_button(visit: &Visit, shown: &[Alert]) -> Option<AnyView> {
    let can_mark = shown.iter().any(is_new) && visit.actor.can(Permission::MoveCredit);
    let newest = shown.first().filter(|_| can_mark)?;
    let hidden = vec![("newest", newest.id.to_string()), ("back", visit.request.url.clone())];
    Some(
        view! { <Form action=MarkAlertsSeen::PATH hidden><button class="button primary">{t!("alerts-mark-seen")}</button></Form> },
    )
}

async fn thresholds(visit: &Visit) -> Result<Option<AnyView>> {
    let mut connections = visit.desk.connections.connections(&visit.actor).await?;
    connections.retain(|connection| connection.kind.supports(Feature::Reselling));
    let Some(connection) = visit.current_connection(&connections).await? else { return Ok(None) };
    let customers = thresholds_fact(visit, &connection, Scope::Customers).await?;
    let pool = thresholds_fact(visit, &connection, Scope::Pool).await?;
    let balance = thresholds_fact(visit, &connection, Scope::Balance).await?;
    let title = t!("thresholds-of", name = connection);
    Ok(Some(view! { <Panel title><dl class="facts">{customers} {pool} {balance}</dl></Panel> }))
}

#[action]
async fn mark_alerts_seen(newest: i64, back: String) -> Submitted {
    submit(Draft::posted(&back), async |visit| {
        visit.desk.mark_alerts_seen(&visit.actor, newest).await?;
        Ok(Next::to(&back))
    })
    .await
}
