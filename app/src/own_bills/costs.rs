//! The cost explorer.

use desk::{
    Error, Result,
    own_bills::{CostDimension, CostQuery, CostReport, CostSeries},
};
use leptos::prelude::*;
use model::Amount;

use super::{cost_form, summary::group_name, tags::Tags};
use crate::{
    live::answer,
    text::{named, t, usd, usd_or_dash},
    ui::{Column, Empty, Export, Notices, PageHeader, Panel, Table},
    web::{Notice, Page, Sheet, Tone, Visit},
};

const GROUPS: &str = "groups";
const PERIODS: &str = "periods";

pub async fn costs(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, mut query): (String, _) =
        (visit.path("connection")?, cost_form::query(request));
    let tags = Tags::of(&visit, &connection, query.last_month, query.by).await?;
    query.tag_key.clone_from(&tags.chosen);
    if visit.wants_export(GROUPS) || visit.wants_export(PERIODS) {
        return export(&visit, &query, desk.costs(actor, &connection, &query).await?);
    }
    let (choices, report) = tokio::join!(
        Box::pin(desk.cost_choices(actor, &connection, &query)),
        Box::pin(desk.costs(actor, &connection, &query)),
    );
    let (choices, notice) = match choices {
        Err(Error::Vendor(failure)) => (
            Vec::new(),
            Some(Notice::new(Tone::Warning, t!("costs-no-filters")).caused_by(&failure)),
        ),
        choices => (choices?, None),
    };
    let content = match (tags.in_place_of_figures(query.by)?, report) {
        (None, Ok(report)) if !report.groups.is_empty() => {
            view! { {groups(&query, &report)} {periods(&query, &report)} }.into_any()
        }
        (Some(why), _) => view! { <div class="panel">{why}</div> }.into_any(),
        (None, report) => {
            let why = answer(report, |_| view! { <Empty title=t!("own-no-match") /> }.into_any())?;
            view! { <div class="panel">{why}</div> }.into_any()
        }
    };
    let form = cost_form::form(&query, &choices, tags.pick());
    let body = view! {
        <PageHeader title=t!("section-costs") subtitle=t!("own-live").into_any() />
        {form}
        <Notices notices=Vec::from_iter(notice) />
        {content}
    };
    Ok(Page::new(t!("section-costs"), body))
}

fn period_heading(query: &CostQuery) -> String {
    if query.span.is_daily() { t!("dimension-day") } else { t!("month") }
}

/// Months fit side by side. Days do not, so they are only in the export.
fn groups(query: &CostQuery, report: &CostReport) -> AnyView {
    let periods = if query.span.is_daily() { &[][..] } else { &report.periods };
    let mut columns = vec![Column::text(named("cost-dimension", query.by))];
    columns.extend(periods.iter().map(|period| Column::number(period.clone()).wide_only()));
    columns.push(Column::number(t!("total")));
    let row = |name: String, series: &CostSeries, is_sum: bool| {
        let cells = periods.iter().map(|period| {
            view! { <td class="number wide-only">{usd_or_dash(series.by_period.get(period).copied())}</td> }
        });
        view! {
            <tr class:sum=is_sum>
                <th scope="row">{name}</th> {cells.collect_view()} <td class="number">{usd(series.total)}</td>
            </tr>
        }
        .into_any()
    };
    let name = |group: &CostSeries| group_name(&group.name, query.by == CostDimension::Tag);
    let mut rows: Vec<AnyView> =
        report.groups.iter().map(|group| row(name(group), group, false)).collect();
    rows.push(row(t!("total"), &report.overall, true));
    view! {
        <div class="panel"><Table label=t!("section-costs") columns>{rows}</Table> <Export table=GROUPS /></div>
    }
    .into_any()
}

fn periods(query: &CostQuery, report: &CostReport) -> AnyView {
    let highest = report.overall.by_period.values().max().map_or(1, |cost| cost.units().max(1));
    let rows = report.periods.iter().map(|period| {
        let cost = cost_in(&report.overall, period);
        let percent = (i128::from(cost.units()) * 100 / i128::from(highest)).max(0);
        view! {
            <tr>
                <th scope="row">{period.clone()}</th>
                <td class="number">
                    <div class="bar">
                        <svg aria-hidden="true"><rect width=format!("{percent}%") height="100%" rx="3" /></svg>
                        <span>{usd(cost)}</span>
                    </div>
                </td>
            </tr>
        }
    });
    let rows = rows.collect_view();
    let columns =
        vec![Column::text(period_heading(query)), Column::number(named("cost-basis", query.basis))];
    view! {
        <Panel title=t!("costs-over-time")>
            <Table label=t!("costs-over-time") columns>{rows}</Table>
            <Export table=PERIODS />
        </Panel>
    }
    .into_any()
}

fn cost_in(series: &CostSeries, period: &str) -> Amount {
    series.by_period.get(period).copied().unwrap_or_default()
}

fn export(visit: &Visit, query: &CostQuery, report: CostReport) -> Result<Page> {
    let CostReport { periods, groups, overall } = report;
    if visit.wants_export(PERIODS) {
        let sheet = Sheet::<String>::of(periods)
            .text(period_heading(query), String::clone)
            .usd(named("cost-basis", query.basis), |period| cost_in(&overall, period));
        return visit.export("costs-over-time", sheet);
    }
    let sheet = Sheet::<CostSeries>::of(groups).text(named("cost-dimension", query.by), |group| {
        group_name(&group.name, query.by == CostDimension::Tag)
    });
    let sheet = periods.iter().fold(sheet, |sheet, period| {
        sheet.usd(period.clone(), move |group| cost_in(group, period))
    });
    visit.export("costs", sheet.usd(t!("total"), |group| group.total))
}
