use desk::{
    Result,
    batches::{BatchRow, RowFilter},
};
use tables::{Heading, Value};

use super::rows::trouble_with;
use crate::{
    text::{named, t},
    web::{Page, Visit},
};

/// The columns that an upload is read by.
fn upload_headings() -> Vec<Heading> {
    vec![
        Heading::text(t!("column-uin")),
        Heading::number(t!("column-amount")),
        Heading::text(t!("column-reason")),
    ]
}

/// It has no example row, which someone would sooner or later upload.
pub async fn template(visit: Visit) -> Result<Page> {
    visit.download("credit-template", &upload_headings(), [])
}

/// Laid out as an upload, so that the rows that failed can be corrected and sent again.
pub async fn result(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let connection: String = visit.path("connection")?;
    let batch = desk.batch(actor, &connection, &visit.path::<String>("id")?).await?;
    let filter: RowFilter = request.query("rows").unwrap_or_default();
    let rows = desk.all_batch_rows(actor, &connection, &batch.id, filter).await?;
    let mut headings = upload_headings();
    headings.extend(
        [t!("name"), t!("status"), t!("audit-details"), t!("reference"), t!("batch-row")]
            .map(Heading::text),
    );
    headings.push(Heading::number(t!("history-total-after")));
    visit.download(&format!("{}-{filter}-rows", batch.id), &headings, rows.into_iter().map(cells))
}

fn cells(BatchRow { allocation, .. }: BatchRow) -> Vec<Value> {
    let trouble = trouble_with(&allocation);
    vec![
        Value::Text(allocation.uin.to_string()),
        Value::Amount(allocation.amount),
        Value::Text(allocation.reason),
        Value::Text(allocation.customer_name),
        Value::Text(named("state", allocation.state)),
        trouble.map_or(Value::Blank, Value::Text),
        Value::Text(allocation.id),
        allocation.batch_row.and_then(|row| row.try_into().ok()).map_or(Value::Blank, Value::Count),
        allocation.total_after.map_or(Value::Blank, Value::Amount),
    ]
}
