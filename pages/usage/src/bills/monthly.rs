//! The panel of bills on a customer's page.

use model::{Amount, Money, Month, Uin};
use platform_pages::prelude::*;
use usage::bills::MonthTotal;
use wording::{month_name, or_dash};

use super::coverage::{MonthBadge, month_state, totals};

/// Newest first, with those that should have been read and were not.
async fn months_of(visit: &Visit, connection: &str, uin: Uin) -> Result<Vec<MonthTotal>> {
    let Visit { desk, actor, .. } = visit;
    let trend = desk
        .usage
        .bill_trend(actor, connection, Month::containing(desk.now()), &Some(uin).into())
        .await?;
    let unasked = desk.usage.months_to_backfill(actor, connection).await?;
    let is_expected =
        |one: &MonthTotal| one.coverage.read_at.is_some() || !unasked.contains(&one.month);
    Ok(trend.into_iter().rev().filter(is_expected).collect())
}

pub async fn monthly_bills(visit: &Visit, connection: &str, uin: Uin) -> Result<AnyView> {
    let months = months_of(visit, connection, uin).await?;
    let content = if months.iter().all(|one| one.coverage.read_at.is_none()) {
        view! { <Empty title=t!("bills-unread-customer") /> }
    } else {
        let rows = months.into_iter().map(|MonthTotal { month, totals: spent, coverage }| {
            view! {
                <tr>
                    <th scope="row"><a href=urls::bill(connection, month, uin)>{month_name(month)}</a></th>
                    <td><MonthBadge month coverage /></td>
                    <td class="number">{or_dash(totals(&spent, coverage.is_complete()).join(" + "))}</td>
                </tr>
            }
        });
        let rows = rows.collect_view();
        let columns = vec![
            Column::text(t!("month")),
            Column::text(t!("status")),
            Column::number(t!("total")),
        ];
        view! { <Table label=t!("section-bills") columns>{rows}</Table> <Export table="bills" /> }
    };
    Ok(view! { <Panel title=t!("section-bills")>{content}</Panel> })
}

pub async fn export_monthly_bills(visit: &Visit, connection: &str, uin: Uin) -> Result<Page> {
    let mut rows: Vec<(MonthTotal, Option<Money>)> = Vec::new();
    for one in months_of(visit, connection, uin).await? {
        if one.totals.is_empty() {
            rows.push((
                one.clone(),
                one.coverage.is_complete().then_some(Money::usd(Amount::ZERO)),
            ));
        }
        rows.extend(one.totals.iter().map(|&total| (one.clone(), Some(total))));
    }
    let sheet = Sheet::<(MonthTotal, Option<Money>)>::of(rows)
        .text(t!("month"), |(one, _)| one.month.to_string())
        .text(t!("status"), |(one, _)| month_state(one.month, one.coverage).1)
        .text(t!("field-currency"), |(_, total)| total.map(|total| total.currency.to_string()))
        .number(t!("total"), |(_, total)| total.map(|total| total.amount));
    visit.export(&format!("bills-{connection}-{uin}"), sheet)
}
