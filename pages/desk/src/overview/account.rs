//! The overview of a connection that has projects, quotas or tags, and no bills.

use connections::{Feature, Kind};
use connections_pages::{balance_panel, check_button};
use customers_pages::key_links::customer_panel;
use platform_pages::{live::answer, prelude::*};
use resources_pages::{projects, quotas};

use crate::audit::RecentActivity;

pub async fn overview(visit: &Visit, connection: &str, kind: Kind) -> Result<Page> {
    let Visit { desk, actor, .. } = visit;
    let panel = if kind.supports(Feature::Pressure) {
        let mut readings = desk.resources.quota_pressure(actor).await?;
        let own = desk.connections.any_connection(actor, connection).await?;
        readings.retain(|(one, _)| *one == own);
        if visit.wants_export(quotas::PRESSURE_TABLE) {
            return quotas::export_pressure(visit, readings);
        }
        let content = quotas::pressure_list(visit, readings);
        let more = Some(Link { label: t!("pressure-all"), url: urls::PRESSURE.to_owned() });
        view! { <Panel title=t!("section-pressure") more>{content}</Panel> }
    } else {
        let found = desk.resources.projects(actor, connection, "").await;
        if visit.wants_export(projects::TABLE) {
            return projects::export(visit, connection, found?);
        }
        let content = answer(found, |found| projects::table(visit, connection, kind, found))?;
        view! { <Panel title=t!("section-projects")>{content}</Panel> }
    };
    let mut balance = None;
    if kind.supports(Feature::Balance) {
        desk.connections.refresh_balance(actor, connection).await?;
        balance = Some(balance_panel(
            desk.connections.balance(actor, connection).await?,
            t!("balance-legacy-note"),
        ));
    }
    let customer =
        customer_panel(visit, connection, desk.customers.key_link(actor, connection).await?);
    let entries = desk.connections.recent_activity(actor, connection).await?;
    let check = check_button(visit, connection);
    let body = view! {
        <PageHeader title=t!("section-overview") subtitle=named("kind", kind).into_any()>{check}</PageHeader>
        <div class="columns">{panel} <div>{balance} {customer} <RecentActivity entries /></div></div>
    };
    Ok(Page::new(t!("section-overview"), body))
}
