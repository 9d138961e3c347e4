use connections::{Connection, Feature, runs::Freshness};
use platform_pages::{freshness::is_first_sync, prelude::*};
use wording::ago;

use crate::route::route_in_words;

#[page(CONNECTIONS)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    if visit.wants_export("connections") {
        return super::export::export(&visit).await;
    }
    let mut rows = Vec::new();
    for connection in desk.connections.connections(actor).await? {
        let freshness = desk.health(actor, &connection.name).await?;
        let has_records = desk.connections.has_records(actor, &connection.name).await?;
        rows.push(row(connection, freshness, has_records, &visit));
    }
    let columns = vec![
        Column::text(t!("name")),
        Column::text(t!("connections-endpoint")).wide_only(),
        Column::text(t!("status")),
        Column::number(t!("actions")),
    ];
    let content = if rows.is_empty() {
        view! { <Empty title=t!("welcome-title") detail=t!("welcome-admin") /> }
    } else {
        view! { <Table label=t!("section-connections") columns>{rows}</Table> <Export table="connections" /> }
    };
    let body = view! {
        <PageHeader title=t!("section-connections")>
            <a class="button primary" href=urls::NEW_CONNECTION>
                <Icon glyph=Glyph::Plus /> {t!("connections-add")}
            </a>
        </PageHeader>
        <div id="connections" class="panel" data-live>{content}</div>
    };
    Ok(Page::new(t!("section-connections"), body))
}

/// Its tone, its label and a detail.
pub(super) fn standing(
    connection: &Connection,
    freshness: &Freshness,
) -> (Tone, String, Option<String>) {
    match (&connection.twin_of, &freshness.failure, freshness.read_at) {
        _ if connection.is_archived => (Tone::Neutral, t!("connections-archived"), None),
        (Some(other), ..) => {
            (Tone::Bad, t!("connections-twin"), Some(t!("connections-twin-of", name = other)))
        }
        (_, Some(failure), _) => {
            (Tone::Bad, t!("connections-failing"), Some(named("cause", failure.cause)))
        }
        (_, _, Some(_)) => (Tone::Good, t!("connections-working"), None),
        _ => (Tone::Neutral, t!("updating"), None),
    }
}

fn row(connection: Connection, freshness: Freshness, has_records: bool, visit: &Visit) -> AnyView {
    let is_busy = is_first_sync(&freshness) && connection.obstacle().is_none();
    let (tone, label, detail) = standing(&connection, &freshness);
    let updated = freshness.read_at.map(|at| t!("updated", ago = ago(at, visit.desk.now())));
    let Connection { name, kind, route, is_archived, .. } = connection;
    let (archive, archive_named) = if is_archived {
        (t!("connections-unarchive"), t!("connections-unarchive-named", name = &name))
    } else {
        (t!("connections-archive"), t!("connections-archive-named", name = &name))
    };
    let remove = (!has_records).then(|| view! {
        <a href=urls::remove_connection(&name) aria-label=t!("remove-named", name = &name) data-dialog>{t!("remove")}</a>
    });
    let link = kind.supports(Feature::Link).then(|| {
        view! { <a href=urls::link_connection(&name) aria-label=t!("key-link-named", name = &name)>{t!("key-link-save")}</a> }
    });
    let check = (!is_archived).then(|| {
        view! { <a href=urls::check_connection(&name) aria-label=t!("connection-check-named", name = &name)>{t!("connection-check")}</a> }
    });
    let endpoint = route_in_words(&route);
    view! {
        <tr>
            <th scope="row">
                <a href=urls::overview(&name)>{name.clone()}</a>
                <small>{named("kind", kind)}</small>
            </th>
            <td class="wide-only">{endpoint}</td>
            <td><Badge tone label is_busy /> <small>{detail.or(updated)}</small></td>
            <td class="number links">
                {link}
                {check}
                <a href=urls::edit_connection(&name) aria-label=t!("edit-named", name = &name)>{t!("edit")}</a>
                <a href=urls::archive_connection(&name) aria-label=archive_named data-dialog>{archive}</a>
                {remove}
            </td>
        </tr>
    }
}
