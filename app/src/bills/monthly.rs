use desk::{Result, bills::Dimension};
use leptos::prelude::*;
use model::Uin;

use super::coverage::{MonthBadge, totals};
use crate::{
    text::{month_name, or_dash, t},
    ui::{Column, Empty, Panel, Table},
    urls,
    web::Visit,
};

/// The panel of bills on a customer's page.
pub async fn monthly_bills(visit: &Visit, connection: &str, uin: Uin) -> Result<AnyView> {
    let Visit { desk, actor, .. } = visit;
    let mut rows = Vec::new();
    let this_month = model::Month::containing(desk.now());
    let trend = desk.bill_trend(actor, connection, this_month, &Some(uin).into()).await?;
    for month in
        trend.iter().rev().filter(|one| one.coverage.read_at.is_some()).map(|one| one.month)
    {
        let summary =
            desk.bill_summary(actor, connection, month, Some(uin), Dimension::Customer).await?;
        rows.push(view! {
            <tr>
                <th scope="row"><a href=urls::bill(connection, month, uin)>{month_name(month)}</a></th>
                <td><MonthBadge month is_complete=summary.coverage.is_complete() /></td>
                <td class="number">{or_dash(totals(&summary).join(" + "))}</td>
            </tr>
        }.into_any());
    }
    let columns =
        vec![Column::text(t!("month")), Column::text(t!("status")), Column::number(t!("total"))];
    let content = if rows.is_empty() {
        view! { <Empty title=t!("bills-unread-customer") /> }.into_any()
    } else {
        view! { <Table label=t!("section-bills") columns>{rows}</Table> }.into_any()
    };
    Ok(view! { <Panel title=t!("section-bills")>{content}</Panel> }.into_any())
}
