//! Who spent what, on what, and why it changed.

use model::{Month, Paging};
use platform_pages::{
    prelude::*,
    ui::{Tabs, options},
};
use strum::IntoEnumIterator;
use usage::bills::{Dimension, LineFilter};

use super::{
    charts::{daily_charts, trend_charts, trend_end},
    frame::{View, filter_chips, framed},
    groups::{Groups, export_groups},
    headline,
    late_changes::late_notice,
    movers::{export_movers, movers_panel},
    scope::Scope,
};

const MOVERS: usize = 5;

#[page(latest_bills)]
async fn latest(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    Ok(Page::Moved(urls::bills(&connection, Month::containing(visit.desk.now()))))
}

#[page(bills, bill)]
async fn summary(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let scope = Scope::of(&visit).await?;
    // One day has no trend, and no month before it.
    if scope.filter.groups.contains_key(&Dimension::Day) {
        return Ok(Page::Moved(scope.lines_url(&scope.filter)));
    }
    let Scope { connection, month, filter, .. } = &scope;
    let dimensions = dimensions_for(filter);
    let by = request.query("by").filter(|by| dimensions.contains(by));
    let by = by.or(dimensions.first().copied()).unwrap_or_default();

    let comparison = desk.usage.bill_comparison(actor, connection, *month, filter, by).await?;
    let statuses = match by {
        Dimension::Customer => {
            desk.usage.bill_statuses(actor, connection, *month, filter.customer).await?
        }
        _ => Vec::new(),
    };
    let statuses = statuses.into_iter().map(|status| (status.uin, status)).collect();
    let groups = Groups { scope: &scope, by, comparison: &comparison, statuses: &statuses };
    if visit.wants_export("groups") {
        return export_groups(&visit, &groups);
    }
    let daily = async {
        if filter.is_slow_by(Dimension::Day) {
            return Ok(None);
        }
        desk.usage
            .bill_summary(actor, connection, *month, filter.clone(), Dimension::Day)
            .await
            .map(Some)
    };
    let (daily, trend, movers, left_out, late) = tokio::try_join!(
        daily,
        desk.usage.bill_trend(actor, connection, trend_end(*month, desk.now()), filter),
        desk.usage.bill_movers(actor, connection, *month, filter, MOVERS),
        desk.usage.left_out_of_movers(actor, connection, *month, filter),
        desk.usage.late_bill_changes(actor, connection, *month, filter.customer),
    )?;
    if visit.wants_export("movers") {
        return export_movers(&visit, &scope, &comparison.summary, movers, &left_out);
    }

    let projection = match &daily {
        Some(daily) => desk.usage.bill_projection(actor, connection, *month, filter, daily).await?,
        None => None,
    };
    let paging = visit.paging(Paging::DEFAULT_SIZE);
    // A later page of the table would otherwise start below the fold.
    let pictures = (paging.number() == 1).then(|| {
        view! {
            <a class="skip-charts" href="#groups">{t!("skip-charts")}</a>
            <div class="charts">
                {trend_charts(&visit, &scope, &trend, projection.as_ref())}
                {daily.map(|daily| daily_charts(&scope, &daily, desk.now()))}
            </div>
            {movers_panel(&scope, movers, &left_out)}
        }
    });
    let choices = options("dimension", dimensions);
    let content = view! {
        <div id="bills" data-live>
            <Notices notices=Vec::from_iter(late_notice(&late)?) />
            {filter_chips(&visit, filter)}
            {headline(&scope, &comparison, projection.as_ref())}
            {pictures}
            <div id="groups" class="stack">
                <Tabs label=t!("bills-group-by") parameter="by" choices current=by.to_string() anchor="#groups" />
                <div class="panel">{groups.table(paging)}</div>
            </div>
        </div>
    };
    framed(&visit, &scope, View::Summary, &comparison.summary, content.into_any()).await
}

/// The groupings that would tell something new, the most telling first.
fn dimensions_for(filter: &LineFilter) -> Vec<Dimension> {
    let is_offered = |by: &Dimension| match by {
        Dimension::Customer => filter.customer.is_none(),
        Dimension::Instance if filter.customer.is_none() => false,
        _ => !filter.groups.contains_key(by) && !filter.is_slow_by(*by),
    };
    let mut offered: Vec<Dimension> = Dimension::iter().filter(is_offered).collect();
    if !filter.groups.is_empty() {
        offered.sort_by_key(|&by| by != Dimension::Instance);
    }
    offered
}
