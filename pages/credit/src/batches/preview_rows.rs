use credit::batches::{BatchPreview, PreviewRow};
use customers_pages::CustomerCell;
use model::{Page, Paging};
use platform::RowProblem;
use platform_pages::{prelude::*, ui::Pagination};
use wording::{DASH, as_typed, explain_problem, signed_usd};

use super::describe::balance_cells;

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
        Column::number(t!("batch-before")).wide_only(),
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
            view! { <CustomerCell name uin url=urls::customer(connection, uin) /> }
        }
        None => view! { <th scope="row">{DASH} <small>{as_typed(row.uin)}</small></th> },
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
}
