//! The cost explorer.

use jiff::civil::Date;
use model::{Amount, Month};
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Bar, BarChart, BarLook},
};
use usage::own_bills::{CostDimension, CostQuery, CostReport, CostSeries};
use wording::{usd, usd_or_dash};

use super::{cost_form, summary::group_name, tags::Tags};

const GROUPS: &str = "groups";
const PERIODS: &str = "periods";

#[page(costs)]
async fn costs(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, mut query): (String, _) =
        (visit.path("connection")?, cost_form::query(request));
    let tags = Tags::of(&visit, &connection, query.last_month, query.by).await?;
    query.tag_key.clone_from(&tags.chosen);
    if visit.wants_export(GROUPS) || visit.wants_export(PERIODS) {
        return export(&visit, &query, desk.usage.costs(actor, &connection, &query).await?);
    }
    let (choices, report) = tokio::join!(
        Box::pin(desk.usage.cost_choices(actor, &connection, &query)),
        Box::pin(desk.usage.costs(actor, &connection, &query)),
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
            view! { {chart(&connection, &query, &report)} {groups(&query, &report)} }
        }
        (Some(why), _) => view! { <div class="panel">{why}</div> },
        (None, report) => {
            let why = answer(report, |_| view! { <Empty title=t!("own-no-match") /> })?;
            view! { <div class="panel">{why}</div> }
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

/// Months fit side by side. Days do not, so they are only in the chart and the export.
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
            <tr class:total=is_sum>
                <th scope="row">{name}</th> {cells.collect_view()} <td class="number">{usd(series.total)}</td>
            </tr>
        }
    };
    let name = |group: &CostSeries| group_name(&group.name, query.by == CostDimension::Tag);
    let mut rows: Vec<AnyView> =
        report.groups.iter().map(|group| row(name(group), group, false)).collect();
    rows.push(row(t!("total"), &report.overall, true));
    view! {
        <div class="panel"><Table label=t!("section-costs") columns>{rows}</Table> <Export table=GROUPS /></div>
    }
}

/// A bar leads to the bill of its month.
fn chart(connection: &str, query: &CostQuery, report: &CostReport) -> AnyView {
    let bar = |period: &String| {
        let month = period.get(.."2026-11".len()).and_then(|month| month.parse::<Month>().ok());
        let label = match (period.parse::<Date>(), month) {
            (Ok(day), _) if [1, 10, 20].contains(&day.day()) => day.strftime("%m-%d").to_string(),
            (Err(_), Some(month)) => t!("month-short", month = month.number()),
            _ => String::new(),
        };
        let value = cost_in(&report.overall, period);
        Bar {
            label,
            readout: t!("chart-value", name = period, amount = usd(value)),
            value,
            projected: None,
            url: urls::own_bills(connection, month.unwrap_or(query.last_month)),
            look: BarLook::Chosen,
        }
    };
    let (bars, caption) =
        (report.periods.iter().map(bar).collect(), named("cost-basis", query.basis));
    view! {
        <Panel title=t!("costs-over-time")>
            <BarChart label=t!("costs-over-time") bars caption />
            <Export table=PERIODS />
        </Panel>
    }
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
