use desk::{Result, connections::Connection, sync::Freshness};

use super::route::route_in_words;
use crate::{
    text::{named, t},
    web::{Page, Sheet, Visit},
};

pub async fn export(visit: &Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = visit;
    let mut rows = Vec::new();
    for connection in desk.connections(actor).await? {
        let freshness = desk.health(actor, &connection.name).await?;
        rows.push((connection, freshness));
    }
    let sheet = Sheet::<(Connection, Freshness)>::of(rows)
        .text(t!("name"), |(one, _)| one.name.clone())
        .text(t!("connections-kind"), |(one, _)| named("kind", one.kind))
        .text(t!("connections-endpoint"), |(one, _)| route_in_words(&one.route))
        .text(t!("status"), |(_, sync)| match (&sync.failure, sync.read_at) {
            (Some(_), _) => t!("connections-failing"),
            (None, Some(_)) => t!("connections-working"),
            (None, None) => t!("updating"),
        })
        .text(t!("audit-details"), |(_, sync)| {
            sync.failure.as_ref().map(|failure| named("cause", failure.cause))
        })
        .time(t!("export-updated"), |(_, sync)| sync.read_at);
    visit.export("connections", sheet)
}
