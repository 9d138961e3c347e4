use desk::batches::{BatchPreview, PreviewRow, RowProblem};
use leptos::prelude::*;
use model::{Page, Paging};

use super::describe::balance_cells;
use crate::{
    customers::CustomerCell,
    text::{DASH, as_typed, explain_problem, or_dash, signed_usd, t},
    ui::{Badge, Column, Export, Pagination, Panel, Table},
    urls,
    web::Tone,
};

/// The rest are still shown with their rows.
const MAX_LISTED_PROBLEMS: usize = 50;

pub fn problems_panel(problems: &[RowProblem]) -> Option<AnyView> {
    let title = match problems.len() {
        0 => return None,
        1..=MAX_LISTED_PROBLEMS => t!("batch-to-correct"),
        _ => t!("batch-to-correct-first", count = MAX_LISTED_PROBLEMS),
    };
    let columns = vec![
        Column::text(t!("batch-row")),
        Column::text(t!("batch-cell")),
        Column::text(t!("batch-problem")),
    ];
    let rows = problems.iter().take(MAX_LISTED_PROBLEMS).map(|found| {
        view! {
            <tr>
                <td class="row-number">{or_dash(as_typed(found.row))}</td>
                <td>{or_dash(found.text.clone())} <small>{column_of(found)}</small></td>
                <td>{explain_problem(found.problem)}</td>
            </tr>
        }
    });
    let (rows, label) = (rows.collect_view(), title.clone());
    Some(view! { <Panel title><Table label columns>{rows}</Table><Export table="problems" /></Panel> }.into_any())
}

pub fn column_of(found: &RowProblem) -> String {
    match found.column.as_deref() {
        Some("uin") => t!("column-uin"),
        Some("amount") => t!("column-amount"),
        Some("reason") => t!("column-reason"),
        _ => String::new(),
    }
}

pub fn rows_panel(
    BatchPreview { rows, problems, .. }: BatchPreview,
    connection: &str,
    paging: Paging,
) -> AnyView {
    let columns = vec![
        Column::text(t!("batch-row")).wide_only(),
        Column::text(t!("customer")),
        Column::text(t!("reason")).wide_only(),
        Column::number(t!("change")),
        Column::number(t!("batch-before")),
        Column::number(t!("batch-after")),
    ];
    let Page { items, total, .. } =
        Page::cut_from(rows, paging).map(|one| row(one, &problems, connection));
    view! {
        <div class="panel">
            <Table label=t!("batch-rows") columns>{items}</Table>
            <Pagination paging total export="rows" />
        </div>
    }
    .into_any()
}

pub fn flags_of(row: &PreviewRow, has_problems: bool) -> impl Iterator<Item = (Tone, String)> {
    let flags = [
        (!has_problems && row.leaves_nothing()).then(|| (Tone::Bad, t!("batch-row-empties"))),
        row.is_repeat.then(|| (Tone::Warning, t!("batch-row-repeat"))),
        row.has_open_allocation.then(|| (Tone::Warning, t!("batch-row-open"))),
    ];
    flags.into_iter().flatten()
}

fn row(row: PreviewRow, problems: &[RowProblem], connection: &str) -> AnyView {
    let own: Vec<_> = problems.iter().filter(|found| found.row == Some(row.number)).collect();
    let flags = flags_of(&row, !own.is_empty())
        .map(|(tone, label)| view! { <div><Badge tone label /></div> })
        .collect_view();
    let own = own
        .iter()
        .map(|found| view! { <small class="problem">{explain_problem(found.problem)}</small> })
        .collect_view();
    let customer = match row.name.zip(row.uin) {
        Some((name, uin)) => {
            view! { <CustomerCell name uin url=urls::customer(connection, uin) /> }.into_any()
        }
        None => view! { <th scope="row">{DASH} <small>{as_typed(row.uin)}</small></th> }.into_any(),
    };
    view! {
        <tr>
            <td class="row-number wide-only">{row.number}</td>
            {customer}
            <td class="wide-only">{row.reason} {flags} {own}</td>
            <td class="number"><strong>{row.amount.map_or_else(|| DASH.to_owned(), signed_usd)}</strong></td>
            {balance_cells(row.before, row.amount)}
        </tr>
    }
    .into_any()
}
