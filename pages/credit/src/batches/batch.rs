//! One address shows an upload's preview, then its progress, then its result.

use credit::batches::{Batch, BatchState, RowFilter};
use customers_pages::overdue_among;
use platform_pages::{
    imports::problem_sheet,
    prelude::*,
    ui::{Downloads, Meter},
};
use wording::{count, credit::batch_name, signed_usd, zoned_minute};

use super::{
    BatchBadge,
    describe::{Totals, parent},
    downloads::preview_sheet,
    preview, result,
    rows::rows_panel,
};

#[page(batch)]
async fn batch(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, id): (String, String) = (visit.path("connection")?, visit.path("id")?);
    if let Some(draft) = desk.credit.batch_draft(actor, &connection, &id).await? {
        if visit.wants_export("rows") {
            return visit.export(&format!("{id}-preview"), preview_sheet(draft.preview));
        }
        if visit.wants_export("problems") {
            return visit.export(&format!("{id}-problems"), problem_sheet(draft.preview.problems));
        }
        let uins = draft.preview.rows.iter().filter_map(|row| row.uin).collect();
        let overdue = overdue_among(&visit, &connection, uins).await?;
        return Ok(preview(&visit, &connection, &id, draft, overdue));
    }
    let batch = desk.credit.batch(actor, &connection, &id).await?;
    let filter: RowFilter = request.query("rows").unwrap_or_default();
    if visit.wants_export("rows") {
        return result(&visit, &connection, &batch, filter).await;
    }
    let rows = rows_panel(&visit, &connection, &batch, filter).await?;

    let title = batch_name(&batch.file_name);
    let subtitle = view! {
        <span>{format!("{id} · {} · {}", batch.requester, zoned_minute(batch.confirmed_at))}</span>
        <span id="batch-state" data-live><BatchBadge state=batch.state /></span>
    };
    let approval = batch.needed_approval.then(|| view! { <a class="button" href=urls::approval(&id) data-dialog>{t!("approval-open")}</a> });
    let stop = batch.can_be_stopped_by(actor).then(|| view! { <a class="button" href=urls::stop_batch(&connection, &id) data-dialog>{t!("batch-stop")}</a> });
    let url = request.url_with("export", "rows");
    let (notices, percent) = (
        standing(&batch),
        u8::try_from(batch.applied_rows * 100 / batch.rows.max(1)).unwrap_or(100),
    );
    let applied = vec![format!("{} / {}", count(batch.applied_rows), count(batch.rows))];
    let body = view! {
        <PageHeader title=title.clone() parent=parent(&connection) subtitle=subtitle.into_any()>
            {approval} <Downloads url /> <div id="batch-stop" data-live>{stop}</div>
        </PageHeader>
        <div id="outcome" class="stack" data-live aria-live="polite"><Notices notices /></div>
        <div id="batch" class="stack" data-live>
            <div class="stats">
                <Stat label=t!("batch-applied-rows") values=applied><Meter percent /></Stat>
                <Totals added=batch.added reclaimed=batch.reclaimed />
                <Stat label=t!("batch-moved") values=vec![signed_usd(batch.applied)] />
            </div>
            {rows}
        </div>
    };
    Ok(Page::new(title, body))
}

fn standing(batch: &Batch) -> Vec<Notice> {
    let overall = match batch.state {
        BatchState::AwaitingApproval => Notice::new(Tone::Neutral, t!("outcome-awaiting")),
        BatchState::Running if batch.is_stalled() => {
            Notice::new(Tone::Neutral, t!("batch-stalled"))
        }
        BatchState::Running => {
            Notice::new(Tone::Neutral, t!("batch-running")).detail(t!("batch-running-detail"))
        }
        BatchState::Applied => Notice::new(Tone::Good, t!("batch-done")),
        BatchState::PartlyApplied => {
            Notice::new(Tone::Warning, t!("batch-partly", count = batch.failed_rows()))
                .detail(t!("batch-partly-detail"))
        }
        BatchState::Rejected | BatchState::NotApplied => {
            Notice::new(Tone::Bad, t!("outcome-not-moved"))
        }
    };
    let unknown = (batch.unknown_rows > 0).then(|| {
        Notice::new(Tone::Warning, t!("batch-unknown", count = batch.unknown_rows))
            .detail(t!("outcome-unknown-detail"))
    });
    [overall].into_iter().chain(unknown).collect()
}
