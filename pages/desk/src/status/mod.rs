//! How the background work is going.

mod nodes;
mod outbox;
mod syncs;

use desk::status::Status;
pub(crate) use nodes::Nodes;
pub(crate) use outbox::Outbox;
use platform_pages::prelude::*;
pub(crate) use syncs::Syncs;

#[page(STATUS)]
async fn page(visit: Visit) -> Result<Page> {
    let Status { syncs, channels, invoice_mail, nodes } = visit.desk.status(&visit.actor).await?;
    if visit.wants_export("syncs") {
        return visit.export("syncs", syncs::sheet(syncs));
    }
    if visit.wants_export("outbox") {
        return visit.export("outbox", crate::settings::channel_sheet(channels));
    }
    if visit.wants_export("nodes") {
        return visit.export("nodes", nodes::sheet(nodes));
    }
    let now = visit.desk.now();
    let body = view! {
        <PageHeader title=t!("section-status") />
        <div id="status" class="stack" data-live>
            <Nodes nodes now />
            <Outbox channels invoice_mail now />
            <Syncs syncs now />
        </div>
    };
    Ok(Page::new(t!("section-status"), body))
}
