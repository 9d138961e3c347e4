use desk::{
    Result,
    bills::{BillLine, Dimension},
};
use leptos::prelude::*;
use model::{Money, Paging, Uin, vendor_time::ZONE_NAME};

use super::{
    Spend,
    month::{month_in_path, no_charges},
    month_picker::month_picker,
};
use crate::{
    freshness::{Stale, Updated},
    text::{DASH, minute, month_name, or_dash, t},
    ui::{Column, Link, PageHeader, Pagination, Table},
    urls,
    web::{Page, Visit},
};

pub async fn lines(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let (month, paging) = (month_in_path(&visit)?, visit.paging(Paging::DEFAULT_SIZE));
    if visit.wants_export("lines") {
        let fields = <desk::bills::Field as strum::IntoEnumIterator>::iter().collect();
        return super::export::download_lines(&visit, &connection, month, Some(uin).into(), fields)
            .await;
    }
    let name = desk.customer(actor, &connection, uin).await?.name;
    let summary =
        desk.bill_summary(actor, &connection, month, Some(uin), Dimension::Customer).await?;
    let page = desk
        .bill_lines(actor, &connection, month, &Some(uin).into(), Default::default(), 200)
        .await?;
    let lines = model::Page::cut_from(page.lines.into_iter().map(|row| row.line).collect(), paging);

    let content = if lines.total == 0 {
        no_charges(&summary)
    } else {
        let rows = lines.items.into_iter().map(row).collect_view();
        view! {
            <Table label=t!("lines") columns=columns()>{rows}</Table>
            <Pagination paging total=lines.total export="lines" focus=true />
        }
        .into_any()
    };
    let picker = month_picker(month, |other| urls::bill(&connection, other, uin));
    let parent = Link { label: t!("section-bills"), url: urls::bills(&connection, month) };
    let subtitle = view! {
        <span>{t!("uin-numbered", uin = uin.to_string())}</span>
        <a href=urls::customer(&connection, uin)>{t!("lines-view-customer")}</a>
    };
    let title = format!("{name} · {}", month_name(month));
    let (read_at, failure) = (summary.coverage.read_at, summary.failure.clone());
    let body = view! {
        <PageHeader title=name parent subtitle=subtitle.into_any()>
            <Updated connection read_at month uin />
            {picker}
        </PageHeader>
        <Stale failure />
        <div class="stats">
            <Spend label=t!("bills-spend-in", month = month_name(month)) month summary />
        </div>
        <div class="panel">{content}</div>
    };
    Ok(Page::new(title, body))
}

fn columns() -> Vec<Column> {
    vec![
        Column::text(t!("lines-settled", zone = ZONE_NAME)),
        Column::text(t!("dimension-product")),
        Column::text(t!("lines-where")).wide_only(),
        Column::number(t!("lines-list-price")).wide_only(),
        Column::number(t!("lines-voucher")).wide_only(),
        Column::number(t!("lines-cost")),
    ]
}

fn row(line: BillLine) -> impl IntoView {
    let exact = |amount| unrounded(Money { amount, currency: line.currency });
    let [list_price, voucher, total] = [line.list_price, line.voucher, line.total].map(exact);
    let settled = line.settled_at.map_or_else(|| DASH.to_owned(), minute);
    let detail = [line.instance_id, line.pay_mode].into_iter().filter(|part| !part.is_empty());
    view! {
        <tr>
            <td><span class="time">{settled}</span> <small>{line.transaction_type}</small></td>
            <td>{or_dash(line.product)} <small>{detail.collect::<Vec<_>>().join(" · ")}</small></td>
            <td class="wide-only">{or_dash(line.region)} <small>{line.project}</small></td>
            <td class="number wide-only muted">{list_price}</td>
            <td class="number wide-only muted">{voucher}</td>
            <td class="number">{total}</td>
        </tr>
    }
}

/// Every digit, so that the lines add up to the bill. Those past the cents are set apart, which
/// also keeps the decimal points in a column.
fn unrounded(money: Money) -> impl IntoView {
    let mut text = money.unrounded();
    let fine = text.split_off(text.find('.').map_or(text.len(), |point| text.len().min(point + 3)));
    view! { {text} <span class="fine-digits">{fine}</span> }
}
