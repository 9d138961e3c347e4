//! Rows are laid out as an upload, so that they can be corrected and sent again.

use std::collections::BTreeMap;

use credit::batches::{Batch, BatchPreview, BatchRow, BatchState, PreviewRow, RowFilter};
use platform_pages::prelude::*;
use tables::Heading;
use wording::{credit::batch_name, explain_problem};

use super::{preview_rows::flags_of, rows::trouble_with};

/// It has no example row, which someone would sooner or later upload.
#[page(batch_template)]
async fn template(visit: Visit) -> Result<Page> {
    visit
        .desk
        .connections
        .any_connection(&visit.actor, &visit.path::<String>("connection")?)
        .await?;
    let headings = [
        Heading::text(t!("column-uin")),
        Heading::number(t!("column-amount")),
        Heading::text(t!("column-reason")),
    ];
    visit.download("credit-template", &headings, [])
}

pub fn list_sheet(found: model::Page<Batch>) -> Sheet<'static, Batch> {
    Sheet::<Batch>::of(found)
        .text(t!("reference"), |batch| batch.id.clone())
        .text(t!("batch-file"), |batch| batch_name(&batch.file_name))
        .time(t!("export-when"), |batch| batch.confirmed_at)
        .text(t!("export-who"), |batch| batch.requester.clone())
        .text(t!("status"), |batch| named("batch-state", batch.state))
        .number(t!("batch-rows"), |batch| batch.rows)
        .number(t!("batch-applied-rows"), |batch| batch.applied_rows)
        .usd(t!("batch-added"), |batch| batch.added)
        .usd(t!("batch-reclaimed"), |batch| batch.reclaimed.negated())
        .usd(t!("batch-moved"), |batch| batch.applied)
}

pub async fn result(
    visit: &Visit,
    connection: &str,
    batch: &Batch,
    filter: RowFilter,
) -> Result<Page> {
    let rows =
        visit.desk.credit.all_batch_rows(&visit.actor, connection, &batch.id, filter).await?;
    let sheet = Sheet::<BatchRow>::of(rows)
        .text(t!("column-uin"), |row| row.allocation.uin)
        .number(t!("column-amount"), |row| row.allocation.amount)
        .text(t!("column-reason"), |row| row.allocation.reason.clone())
        .text(t!("name"), |row| row.allocation.customer_name.clone())
        .text(t!("status"), |row| named("state", row.allocation.state))
        .text(t!("audit-details"), |row| trouble_with(&row.allocation))
        .text(t!("reference"), |row| row.allocation.id.clone())
        .number(t!("batch-row"), |row| row.allocation.batch_row);
    let sheet = if batch.state == BatchState::AwaitingApproval {
        sheet
            .number(t!("batch-before"), |row| row.credit.map(|credit| credit.available))
            .number(t!("batch-after"), |row| {
                Some(row.credit?.after(row.allocation.amount).ok()?.available)
            })
    } else {
        sheet.number(t!("history-total-after"), |row| row.allocation.total_after)
    };
    visit.export(&format!("{}-{filter}-rows", batch.id), sheet)
}

pub fn preview_sheet(
    BatchPreview { rows, problems, .. }: BatchPreview,
) -> Sheet<'static, PreviewRow> {
    let mut by_row: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for found in problems {
        by_row.entry(found.row).or_default().push(explain_problem(found.problem));
    }
    Sheet::<PreviewRow>::of(rows)
        .text(t!("column-uin"), |row| row.uin)
        .number(t!("column-amount"), |row| row.amount)
        .text(t!("column-reason"), |row| row.reason.clone())
        .text(t!("name"), |row| row.name.clone())
        .number(t!("batch-row"), |row| row.number)
        .number(t!("batch-before"), |row| row.before.map(|credit| credit.available))
        .number(t!("batch-after"), |row| row.after().map(|credit| credit.available))
        .text(t!("audit-details"), move |row| {
            let problems = by_row.get(&Some(row.number));
            let flags = flags_of(row, problems.is_some()).map(|(_, label)| label);
            let notes = flags.chain(problems.cloned().unwrap_or_default());
            notes.collect::<Vec<_>>().join(&t!("list-separator"))
        })
}
