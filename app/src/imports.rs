//! What every import of a table has in common: its fields, and the list of what is wrong with it.

use desk::{Error, Result, RowProblem, UploadSource};
use leptos::prelude::*;
use model::Problem;

use crate::{
    text::{as_typed, count, explain_problem, or_dash, t},
    ui::{Column, Downloads, Export, Panel, Table, TextArea, TextField},
    web::{Draft, Sheet, UploadedForm},
};

/// The rest are still shown with their rows.
const MAX_LISTED_PROBLEMS: usize = 50;

/// The template, then a form for a file or pasted cells that ends with the children.
#[component]
pub fn UploadForm(
    action: String,
    template: String,
    max_rows: usize,
    children: Children,
) -> impl IntoView {
    let limits = t!("batch-file-hint", rows = count(max_rows), size = tables::MAX_BYTES >> 20);
    view! {
        <div class="actions" role="group" aria-labelledby="template">
            <span id="template">{t!("batch-template")}</span> <Downloads url=template />
        </div>
        <form method="post" action=action enctype="multipart/form-data" novalidate>
            <TextField name="file" label=t!("batch-file") kind="file" hint=limits is_first=true />
            <TextArea name="cells" label=t!("batch-cells") hint=t!("batch-cells-hint") rows=6 />
            {children()}
        </form>
    }
}

pub fn upload_draft(url: String, form: &UploadedForm) -> Draft {
    Draft::on(url).secret_field("file").long_field("cells", &form.text("cells"))
}

pub fn uploaded_table(mut form: UploadedForm) -> Result<UploadSource> {
    let cells = form.text("cells");
    match (form.problem, form.take_file("file")) {
        (Some(problem), _) => Err(Error::invalid("file", problem)),
        (_, Some(_)) if !cells.trim().is_empty() => {
            Err(Error::invalid("file", Problem::FileAndCells))
        }
        (_, Some((name, bytes))) => Ok(UploadSource::File { name, bytes, encoding: None }),
        (_, None) => Ok(UploadSource::Pasted(cells)),
    }
}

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

fn column_of(found: &RowProblem) -> String {
    match found.column.as_deref() {
        Some("uin") => t!("column-uin"),
        Some("amount") => t!("column-amount"),
        Some("reason") => t!("column-reason"),
        Some("product") => t!("column-product"),
        Some("sub-product") => t!("column-sub-product"),
        Some("item") => t!("column-item"),
        Some("sub-item") => t!("column-sub-item"),
        Some("limit") => t!("column-limit"),
        _ => String::new(),
    }
}

pub fn problem_sheet(problems: Vec<RowProblem>) -> Sheet<'static, RowProblem> {
    Sheet::<RowProblem>::of(problems)
        .number(t!("batch-row"), |found| found.row)
        .text(t!("export-column"), column_of)
        .text(t!("batch-cell"), |found| found.text.clone())
        .text(t!("batch-problem"), |found| explain_problem(found.problem))
}
