use platform::RowProblem;
use wording::{as_typed, explain_problem, or_dash, t};

use crate::{
    prelude::*,
    ui::{Column, Export, Panel, Table},
    web::Sheet,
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
    Some(
        view! { <Panel title><Table label columns>{rows}</Table><Export table="problems" /></Panel> },
    )
}

fn column_of(found: &RowProblem) -> String {
    found.column.as_ref().map(|name| named("column", name)).unwrap_or_default()
}

pub fn problem_sheet(problems: Vec<RowProblem>) -> Sheet<'static, RowProblem> {
    Sheet::<RowProblem>::of(problems)
        .number(t!("batch-row"), |found| found.row)
        .text(t!("export-column"), column_of)
        .text(t!("batch-cell"), |found| found.text.clone())
        .text(t!("batch-problem"), |found| explain_problem(found.problem))
}
