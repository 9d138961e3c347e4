use desk::{Result, own_bills::OwnGrouping};
use leptos::prelude::*;
use model::{Month, Permission};

use super::summary;
use crate::{
    connections::{balance_panel, mismatch},
    live::answer,
    text::t,
    ui::{Fact, Link, Notices, PageHeader, Panel},
    urls,
    web::{Page, Visit},
};

pub async fn overview(visit: &Visit, connection: &str) -> Result<Page> {
    let Visit { desk, actor, .. } = visit;
    let (month, by) = (Month::containing(desk.now()), OwnGrouping::Product);
    if visit.wants_export(summary::TABLE) {
        return summary::export(
            visit,
            month,
            &by,
            desk.own_summary(actor, connection, month, &by).await?,
        );
    }
    let (spend, refreshed) = tokio::join!(
        Box::pin(desk.own_summary(actor, connection, month, &by)),
        Box::pin(desk.refresh_balance(actor, connection)),
    );
    refreshed?;
    let balance = balance_panel(desk.balance(actor, connection).await?, t!("balance-own-note"));
    let link = desk.key_link(actor, connection).await?;
    let spend = answer(spend, |found| summary::table(&by, found))?;

    let notices = Vec::from_iter(link.as_ref().and_then(mismatch));
    let change = actor.can(Permission::ManageConnections).then(|| Link {
        label: if link.is_some() { t!("edit") } else { t!("key-link") },
        url: urls::link_connection(connection),
    });
    let whose = match link {
        Some(link) => view! {
            <dl class="facts">
                <Fact label=t!("name")>
                    <a href=urls::customer(&link.partner, link.uin)>{link.customer_name}</a>
                    <small>{t!("uin-numbered", uin = link.uin.to_string())}</small>
                </Fact>
            </dl>
        }
        .into_any(),
        None => view! { <p class="summary muted">{t!("key-link-none")}</p> }.into_any(),
    };
    let more =
        Some(Link { label: t!("section-own-bills"), url: urls::own_bills(connection, month) });
    let body = view! {
        <PageHeader title=t!("section-overview") subtitle=t!("own-live").into_any() />
        <Notices notices />
        <div class="columns">
            <Panel title=t!("overview-spend") more>{spend}</Panel>
            <div>{balance} <Panel title=t!("customer") more=change>{whose}</Panel></div>
        </div>
    };
    Ok(Page::new(t!("section-overview"), body))
}
