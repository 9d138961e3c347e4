use credit::batches::Batch;
use model::{Amount, Paging, Permission, vendor_time::ZONE_NAME};
use platform_pages::prelude::*;
use wording::{credit::batch_name, minute, signed_usd};

use super::{BatchBadge, downloads::list_sheet};

#[page(batches)]
async fn list(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    let paging = visit.paging_of("batches", Paging::DEFAULT_SIZE);
    let found = visit.desk.credit.batches(&visit.actor, &connection, paging).await?;
    if visit.wants_export("batches") {
        return visit.export(&format!("batches-{connection}"), list_sheet(found));
    }
    let add = visit.actor.can(Permission::MoveCredit).then(|| {
        view! { <a class="button primary" href=urls::new_batch(&connection)><Icon glyph=Glyph::Plus /> {t!("batch-new")}</a> }
    });
    let columns = vec![
        Column::text(t!("batch-file")),
        Column::text(t!("history-when", zone = ZONE_NAME)).wide_only(),
        Column::text(t!("status")),
        Column::number(t!("amount")),
    ];
    let rows = found.map(|batch| row(batch, &connection));
    let body = view! {
        <PageHeader title=t!("section-batches")>{add}</PageHeader>
        <div id="batches" class="panel" data-live>
            <PagedTable label=t!("section-batches") columns rows export="batches">
                <Empty title=t!("batches-none") detail=t!("batches-none-detail") />
            </PagedTable>
        </div>
    };
    Ok(Page::new(t!("section-batches"), body))
}

fn row(batch: Batch, connection: &str) -> AnyView {
    let amounts = [batch.added, batch.reclaimed.negated()]
        .map(|amount| (amount != Amount::ZERO).then(|| view! { <div>{signed_usd(amount)}</div> }));
    view! {
        <tr>
            <th scope="row"><a href=urls::batch(connection, &batch.id)>{batch_name(&batch.file_name)}</a> <small>{batch.id.clone()}</small></th>
            <td class="wide-only"><span class="time">{minute(batch.confirmed_at)}</span> <small>{batch.requester}</small></td>
            <td>
                <BatchBadge state=batch.state />
                <small>{t!("batch-applied-of", applied = batch.applied_rows, rows = batch.rows)}</small>
            </td>
            <td class="number">{amounts}</td>
        </tr>
    }
}
