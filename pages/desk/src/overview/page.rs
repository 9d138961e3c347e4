use billing_pages::moving_in::first_steps;
use connections::{Feature, runs::Part};
use connections_pages::{balance_panel, check_button};
use customers::sub_resellers::PartnerRole;
use model::{Credit, CreditPool, Month};
use platform_pages::{
    freshness::{FirstSync, Stale, Updated, is_first_sync},
    prelude::*,
    ui::Meter,
};
use usage::bills::Dimension;
use usage_pages::{bills::Spend, own_bills};
use wording::usd;

use super::{
    runway::first_to_run_out,
    to_do::{customers_needing_attention, open_allocations},
    today,
};
use crate::audit::RecentActivity;

#[page(overview)]
async fn overview(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    let kind = visit.desk.connections.any_connection(&visit.actor, &connection).await?.kind;
    if kind.supports(Feature::OwnBills) {
        return Box::pin(own_bills::overview(&visit, &connection)).await;
    }
    if !kind.supports(Feature::Reselling) {
        return Box::pin(super::account::overview(&visit, &connection, kind)).await;
    }
    if let Some(file) = super::export::wanted(&visit, &connection).await? {
        return Ok(file);
    }
    let freshness =
        visit.desk.connections.freshness(&visit.actor, &connection, Part::Customers).await?;
    let content = if is_first_sync(&freshness) {
        view! { <FirstSync /> }
    } else {
        figures_and_lists(&visit, &connection, freshness.read_at.is_some()).await?
    };
    let question = second_person_question(&visit).await?;
    let steps = first_steps(&visit).await?;
    let check = check_button(&visit, &connection);
    let body = view! {
        <PageHeader title=t!("section-overview")>
            <Updated connection read_at=freshness.read_at running=freshness.running />
            {check}
        </PageHeader>
        {question} {steps}
        <div id="overview" data-live><Stale failure=freshness.failure /> {content}</div>
    };
    Ok(Page::new(t!("section-overview"), body))
}

/// For an admin who did not come through the set-up page, which asks it.
async fn second_person_question(Visit { desk, actor, .. }: &Visit) -> Result<Option<AnyView>> {
    let is_open =
        actor.can(model::Permission::ManageSettings) && !desk.workflow.is_policy_decided().await?;
    Ok(is_open.then(|| {
        view! {
            <Panel title=t!("second-person")>
                <p class="editable summary">
                    <span>{t!("second-person-undecided")}</span> <a href=urls::POLICY data-dialog>{t!("second-person-decide")}</a>
                </p>
            </Panel>
        }
    }))
}

async fn figures_and_lists(visit: &Visit, connection: &str, is_synced: bool) -> Result<AnyView> {
    let Visit { desk, actor, .. } = visit;
    let month = Month::containing(desk.now());
    let pool = desk.credit.credit_pool(actor, connection).await?;
    let is_distributor =
        desk.customers.partner_role(actor, connection).await? == Some(PartnerRole::Distributor);
    let bills = desk.connections.freshness(actor, connection, Part::Bills(month)).await?;
    let summary =
        desk.usage.bill_summary(actor, connection, month, None, Dimension::Product).await?;
    let is_filling = bills.running.is_some()
        || (is_synced && summary.coverage.expected > 0 && is_first_sync(&bills));
    let entries = desk.connections.recent_activity(actor, connection).await?;
    let balance = balance_panel(
        desk.connections.balance(actor, connection).await?,
        t!("balance-partner-note"),
    );
    let open = open_allocations(visit, connection).await?;
    let today = today(visit).await?;
    let runway = first_to_run_out(visit, connection).await?;
    let attention = customers_needing_attention(visit, connection, is_synced).await?;
    Ok(view! {
        {today}
        <div class="stats" data-busy=is_filling>
            {pool_stats(pool, connection, is_distributor)}
            <Spend label=t!("overview-spend") month summary url=Some(urls::bills(connection, month)) />
        </div>
        <div class="columns">
            <div>{open} {runway} {attention}</div>
            <div>{balance} <RecentActivity entries /></div>
        </div>
    })
}

fn pool_stats(pool: Option<CreditPool>, connection: &str, is_distributor: bool) -> AnyView {
    let allocated = if is_distributor {
        t!("overview-allocated-by-distributor")
    } else {
        t!("overview-allocated")
    };
    let values = |part: fn(CreditPool) -> _| Vec::from_iter(pool.map(part).map(usd));
    let by_total = urls::with(&urls::customers(connection), "sort", "total");
    let share = pool.and_then(|CreditPool { total, allocated, .. }| {
        let available = total.checked_sub(allocated).ok()?;
        Some(view! { <Meter percent=Credit { total, available }.percent_used() /> })
    });
    view! {
        <Stat label=t!("overview-total") values=values(|pool| pool.total)>{t!("overview-total-note")}</Stat>
        <Stat label=allocated values=values(|pool| pool.allocated)
            url=Some(urls::with(&by_total, "order", "desc"))>{share}</Stat>
        <Stat label=t!("overview-remaining") values=values(|pool| pool.remaining)>{t!("overview-remaining-note")}</Stat>
    }
}
