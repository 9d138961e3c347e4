//! The vendor's own sums for one customer's month, beside the mirror's.

use model::{Amount, Money, Uin};
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Tabs, every_digit},
};
use usage::{
    bills::{BillStatus, Dimension},
    vendor_bills::{Breakdown, Compared, Comparison},
};
use wording::{DASH, or_dash, signed};

use super::{
    frame::{View, framed},
    scope::Scope,
    vendor_days,
};

const BY_DAY: &str = "days";
const TABLES: [(Breakdown, &str); 3] = [
    (Breakdown::Product, "product"),
    (Breakdown::Region, "region"),
    (Breakdown::PayMode, "pay-mode"),
];

#[page(vendor_figures)]
async fn vendor_figures(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let scope = Scope::of(&visit).await?;
    let (connection, month, uin): (_, _, Uin) =
        (&scope.connection, scope.month, visit.path("uin")?);
    let compare = |by| desk.usage.compare_with_vendor(actor, connection, month, uin, by);
    if let Some((by, table)) = TABLES.into_iter().find(|(_, table)| visit.wants_export(table)) {
        let sheet = sheet(by.dimension(), without_subtotals(compare(by).await?.rows)?);
        return visit.export(&format!("vendor-by-{table}-{uin}-{month}"), sheet);
    }
    let shown = request.query::<String>("show").filter(|show| show == BY_DAY).unwrap_or_default();
    let content = if shown == BY_DAY {
        let wanted = vendor_days::wanted(request)?;
        let days =
            desk.usage.compare_days_with_vendor(actor, connection, month, uin, wanted).await?;
        if visit.wants_export(BY_DAY) {
            let rows = days.failure.map_or(Ok(days.rows), Err)?;
            return visit.export(
                &format!("vendor-by-day-{uin}-{month}"),
                sheet(Dimension::Day, flattened(rows)),
            );
        }
        vendor_days::panel(days, month, BY_DAY)
    } else {
        // The vendor limits each of the three apart, so together they take no longer than one.
        let (product, region, pay_mode) = tokio::join!(
            Box::pin(compare(TABLES[0].0)),
            Box::pin(compare(TABLES[1].0)),
            Box::pin(compare(TABLES[2].0)),
        );
        let panels = TABLES.into_iter().zip([product, region, pay_mode]);
        panels
            .map(|((by, table), found)| panel(by, table, found))
            .collect::<Result<Vec<_>>>()?
            .into_any()
    };

    let ours =
        desk.usage.bill_summary(actor, connection, month, Some(uin), Dimension::Product).await?;
    let caveat = match ours.coverage.read_at {
        None => {
            Some(Notice::new(Tone::Warning, t!("vendor-unread")).detail(t!("vendor-unread-detail")))
        }
        Some(_) => month.is_open(desk.now()).then(|| Notice::new(Tone::Neutral, t!("vendor-open"))),
    };
    let checked = desk.usage.bill_statuses(actor, connection, month, Some(uin)).await?.pop();
    let gap =
        checked.filter(|one| one.status == BillStatus::Differs).and_then(|one| one.difference);
    let gap = gap.map(|by| {
        Notice::new(Tone::Warning, t!("vendor-total-differs", amount = signed(by)))
            .detail(t!("vendor-total-differs-detail"))
    });
    let choices =
        vec![(String::new(), t!("vendor-summaries")), (BY_DAY.to_owned(), t!("vendor-days"))];
    let content = view! {
        <p class="muted">{t!("vendor-intro")}</p>
        <Notices notices=caveat.into_iter().chain(gap).collect() />
        <Tabs label=t!("vendor-figures") parameter="show" choices current=shown />
        {content}
    };
    framed(&visit, &scope, View::Vendor, &ours, content).await
}

fn panel(by: Breakdown, table: &'static str, found: Result<Comparison>) -> Result<AnyView> {
    let title = named("dimension", by.dimension());
    let verdict = found.as_ref().ok().and_then(Comparison::differing).map(|rows| match rows {
        0 => view! { <Badge tone=Tone::Good label=t!("vendor-agrees") /> },
        rows => view! { <Badge tone=Tone::Warning label=t!("vendor-differs", count = rows) /> },
    });
    let content = answer(found, |Comparison { rows, total }| {
        if rows.is_empty() {
            return view! { <Empty title=t!("bills-none") /> };
        }
        let rows = flattened(rows).into_iter().map(|(within, row)| {
            view! { <tr class:part=within.is_some()><th scope="row">{or_dash(row.name.clone())}</th> {figures(&row)}</tr> }
        });
        let rows = rows.collect_view();
        let total =
            view! { <tr class="total"><th scope="row">{t!("total")}</th> {figures(&total)}</tr> };
        let (label, columns) = (title.clone(), columns(t!("name")));
        view! { <Table label columns>{rows} {total}</Table> <Export table /> }
    })?;
    Ok(view! {
        <section class="panel compared"><header><h2>{title}</h2> {verdict}</header> {content}</section>
    })
}

/// Each row, then its parts with its name.
fn flattened(rows: Vec<Compared>) -> Vec<(Option<String>, Compared)> {
    let with_parts = |mut row: Compared| {
        let (name, parts) = (row.name.clone(), std::mem::take(&mut row.parts));
        std::iter::once((None, row))
            .chain(parts.into_iter().map(move |part| (Some(name.clone()), part)))
    };
    rows.into_iter().flat_map(with_parts).collect()
}

/// As [`flattened`], with each amount once, so that a column sums to the bill.
fn without_subtotals(rows: Vec<Compared>) -> Result<Vec<(Option<String>, Compared)>> {
    let mut all = Vec::new();
    for mut row in rows {
        if row.parts.is_empty() {
            all.push((None, row));
            continue;
        }
        row.parts.extend(row.rest()?);
        all.extend(row.parts.into_iter().map(|part| (Some(row.name.clone()), part)));
    }
    Ok(all)
}

pub(super) fn columns(first: String) -> Vec<Column> {
    let figures = [t!("vendor-theirs"), t!("vendor-ours"), t!("vendor-difference")];
    std::iter::once(Column::text(first)).chain(figures.map(Column::number)).collect()
}

pub(super) fn cell(row: &Compared, amount: Option<Amount>) -> AnyView {
    match amount {
        Some(amount) => every_digit(Money { amount, currency: row.currency }),
        None => view! { {DASH} <span class="fine-digits"></span> },
    }
}

pub(super) fn ours_and_difference(row: &Compared) -> AnyView {
    let differs = row.difference.is_some_and(|difference| difference != Amount::ZERO);
    view! {
        <td class="number">{cell(row, row.ours)}</td>
        <td class="number" class:differs=differs class:muted=!differs>{cell(row, row.difference)}</td>
    }
}

fn figures(row: &Compared) -> AnyView {
    view! { <td class="number">{cell(row, row.vendor)}</td> {ours_and_difference(row)} }
}

fn sheet<'a>(
    by: Dimension,
    rows: Vec<(Option<String>, Compared)>,
) -> Sheet<'a, (Option<String>, Compared)> {
    let mut sheet = Sheet::<(Option<String>, Compared)>::of(rows)
        .text(named("dimension", by), |(within, row)| within.clone().unwrap_or(row.name.clone()));
    if by == Dimension::PayMode {
        sheet = sheet.text(t!("cost-dimension-transaction-type"), |(within, row)| {
            within.as_ref().map(|_| row.name.clone())
        });
    }
    sheet
        .text(t!("field-currency"), |(_, row)| row.currency.to_string())
        .number(t!("vendor-theirs"), |(_, row)| row.vendor)
        .number(t!("vendor-ours"), |(_, row)| row.ours)
        .number(t!("vendor-difference"), |(_, row)| row.difference)
}
