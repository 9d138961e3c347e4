use connections::{Connection, runs::Freshness};
use platform_pages::prelude::*;

use crate::{list::standing, route::route_in_words};

pub async fn export(visit: &Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = visit;
    let mut rows = Vec::new();
    for connection in desk.connections.connections(actor).await? {
        let freshness = desk.health(actor, &connection.name).await?;
        rows.push((connection, freshness));
    }
    let sheet = Sheet::<(Connection, Freshness)>::of(rows)
        .text(t!("name"), |(one, _)| one.name.clone())
        .text(t!("connections-kind"), |(one, _)| named("kind", one.kind))
        .text(t!("connections-endpoint"), |(one, _)| route_in_words(&one.route))
        .text(t!("status"), |(one, sync)| standing(one, sync).1)
        .text(t!("audit-details"), |(one, sync)| standing(one, sync).2)
        .time(t!("export-updated"), |(_, sync)| sync.read_at);
    visit.export("connections", sheet)
}
