use desk::{
    Result,
    connections::{Connection, Feature},
    sync::Freshness,
};
use leptos::prelude::*;
use model::Permission;

use super::route::route_in_words;
use crate::{
    freshness::is_first_sync,
    text::{ago, named, t},
    ui::{Badge, Column, Empty, Export, Glyph, Icon, PageHeader, Table},
    urls,
    web::{Page, Tone, Visit},
};

pub async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    actor.require(Permission::ManageConnections)?;
    if visit.wants_export("connections") {
        return super::export::export(&visit).await;
    }
    let mut rows = Vec::new();
    for connection in desk.connections(actor).await? {
        let freshness = desk.health(actor, &connection.name).await?;
        rows.push(row(connection, freshness, &visit));
    }
    let columns = vec![
        Column::text(t!("name")),
        Column::text(t!("connections-endpoint")).wide_only(),
        Column::text(t!("status")),
        Column::number(t!("actions")),
    ];
    let content = if rows.is_empty() {
        view! { <Empty title=t!("welcome-title") detail=t!("welcome-admin") /> }.into_any()
    } else {
        view! { <Table label=t!("section-connections") columns>{rows}</Table> <Export table="connections" /> }.into_any()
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

fn row(connection: Connection, freshness: Freshness, visit: &Visit) -> AnyView {
    let Connection { name, kind, route, .. } = connection;
    let is_busy = is_first_sync(&freshness);
    let (tone, label, detail) = match (freshness.failure, freshness.read_at) {
        (Some(failure), _) => {
            (Tone::Bad, t!("connections-failing"), Some(named("cause", failure.cause)))
        }
        (None, Some(read_at)) => {
            let updated = t!("updated", ago = ago(read_at, visit.desk.now()));
            (Tone::Good, t!("connections-working"), Some(updated))
        }
        (None, None) => (Tone::Neutral, t!("updating"), None),
    };
    let link = kind.supports(Feature::Link).then(|| {
        view! { <a href=urls::link_connection(&name) aria-label=t!("key-link-named", name = &name)>{t!("key-link-save")}</a> }
    });
    let endpoint = route_in_words(&route);
    view! {
        <tr>
            <th scope="row">
                <a href=urls::overview(&name)>{name.clone()}</a>
                <small>{named("kind", kind)}</small>
            </th>
            <td class="wide-only">{endpoint}</td>
            <td><Badge tone label is_busy /> <small>{detail}</small></td>
            <td class="number links">
                {link}
                <a href=urls::edit_connection(&name) aria-label=t!("edit-named", name = &name)>{t!("edit")}</a>
                <a href=urls::remove_connection(&name) aria-label=t!("remove-named", name = &name) data-dialog>
                    {t!("remove")}
                </a>
            </td>
        </tr>
    }
    .into_any()
}
