use connections_pages::{balance_panel, check_button};
use customers_pages::key_links::{customer_panel, mismatch};
use model::Month;
use platform_pages::{live::answer, prelude::*};
use usage::own_bills::OwnGrouping;

use super::summary;

pub async fn overview(visit: &Visit, connection: &str) -> Result<Page> {
    let Visit { desk, actor, .. } = visit;
    let (month, by) = (Month::containing(desk.now()), OwnGrouping::Product);
    if visit.wants_export(summary::TABLE) {
        return summary::export(
            visit,
            month,
            &by,
            desk.usage.own_summary(actor, connection, month, &by).await?,
        );
    }
    let (spend, refreshed) = tokio::join!(
        Box::pin(desk.usage.own_summary(actor, connection, month, &by)),
        Box::pin(desk.connections.refresh_balance(actor, connection)),
    );
    refreshed?;
    let balance =
        balance_panel(desk.connections.balance(actor, connection).await?, t!("balance-own-note"));
    let link = desk.customers.key_link(actor, connection).await?;
    let spend = answer(spend, |found| summary::table(&by, found))?;

    let notices = Vec::from_iter(link.as_ref().and_then(mismatch));
    let customer = customer_panel(visit, connection, link);
    let more =
        Some(Link { label: t!("section-own-bills"), url: urls::own_bills(connection, month) });
    let check = check_button(visit, connection);
    let body = view! {
        <PageHeader title=t!("section-overview") subtitle=t!("own-live").into_any()>{check}</PageHeader>
        <Notices notices />
        <div class="columns">
            <Panel title=t!("overview-spend") more>{spend}</Panel>
            <div>{balance} {customer}</div>
        </div>
    };
    Ok(Page::new(t!("section-overview"), body))
}
