use desk::{
    Error, Result,
    bills::{BillGroup, BillSummary, Dimension},
    sync::Part,
};
use leptos::prelude::*;
use model::{Money, Month, Paging};
use strum::IntoEnumIterator;

use super::{Spend, month_picker::month_picker};
use crate::{
    customers::CustomerCell,
    freshness::{Stale, Updated},
    text::{month_name, named, or_dash, t},
    ui::{Column, Empty, Meter, PageHeader, Pagination, Table, Tabs},
    urls,
    web::{Page, Visit},
};

pub async fn latest(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    Ok(Page::Moved(urls::bills(&connection, Month::containing(visit.desk.now()))))
}

pub(super) fn month_in_path(visit: &Visit) -> Result<Month> {
    let month: Month = visit.path("month")?;
    month.check_begun(visit.desk.now()).map_err(Error::Refused)?;
    Ok(month)
}

pub async fn month(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, month): (String, _) = (visit.path("connection")?, month_in_path(&visit)?);
    let by: Dimension = request.query("by").unwrap_or_default();
    let freshness = desk.freshness(actor, &connection, Part::Bills(month)).await?;
    let summary = desk.bill_summary(actor, &connection, month, None, by).await?;

    let groups = groups(&summary, by, visit.paging(Paging::DEFAULT_SIZE), &connection, month);
    let kept_by = if by == Dimension::default() { String::new() } else { by.to_string() };
    let picker =
        month_picker(month, |other| urls::with(&urls::bills(&connection, other), "by", &kept_by));
    let dimensions = Dimension::iter().map(|by| (by.to_string(), named("dimension", by)));
    let (read_at, failure) = (summary.coverage.read_at, summary.failure.clone());
    let body = view! {
        <PageHeader title=t!("section-bills")>
            <Updated connection read_at running=freshness.running month />
            {picker}
        </PageHeader>
        <div id="bills" data-live>
            <Stale failure=freshness.failure.or(failure) />
            <div class="stats">
                <Spend label=t!("bills-spend-in", month = month_name(month)) month summary />
            </div>
            <Tabs label=t!("bills-group-by") parameter="by" choices=dimensions.collect() current=by.to_string() />
            <div class="panel">{groups}</div>
        </div>
    };
    Ok(Page::new(format!("{} · {}", t!("section-bills"), month_name(month)), body))
}

fn groups(
    summary: &BillSummary,
    by: Dimension,
    paging: Paging,
    connection: &str,
    month: Month,
) -> AnyView {
    if summary.groups.is_empty() {
        return no_charges(summary);
    }
    let shown = model::Page::cut_from(summary.groups.clone(), paging);
    let rows = shown.items.into_iter().map(|BillGroup { name, uin, total, .. }| {
        let heading = match uin {
            Some(uin) => view! { <CustomerCell name uin url=urls::bill(connection, month, uin) /> }.into_any(),
            None => view! { <th scope="row">{or_dash(name)}</th> }.into_any(),
        };
        let share = percent_of_total(total, summary).map(|percent| view! { <Meter percent /> });
        view! { <tr>{heading} <td class="wide-only share">{share}</td> <td class="number">{total.to_string()}</td></tr> }
    });
    let rows = rows.collect_view();
    let columns = vec![
        Column::text(named("dimension", by)),
        Column::text(t!("bills-share")).wide_only(),
        Column::number(t!("total")),
    ];
    view! {
        <Table label=t!("section-bills") columns>{rows}</Table>
        <Pagination paging total=shown.total />
    }
    .into_any()
}

/// `None` where a refund makes a share meaningless.
fn percent_of_total(part: Money, summary: &BillSummary) -> Option<u8> {
    let whole = summary.totals().into_iter().find(|total| total.currency == part.currency)?.amount;
    let (part, whole) = (i128::from(part.amount.units()), i128::from(whole.units()));
    let is_a_share = whole > 0 && (0..=whole).contains(&part);
    is_a_share.then(|| u8::try_from((part * 100 + whole / 2) / whole).ok())?
}

pub(super) fn no_charges(summary: &BillSummary) -> AnyView {
    if summary.coverage.is_complete() {
        view! { <Empty title=t!("bills-none") /> }.into_any()
    } else {
        view! { <Empty title=t!("bills-unread") detail=t!("bills-unread-detail") /> }.into_any()
    }
}
