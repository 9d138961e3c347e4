use credit::allocations::{Allocation, Doubt, InDoubt};
use customers_pages::CustomerCell;
use model::{Paging, vendor_time::ZONE_NAME};
use platform_pages::prelude::*;
use wording::{minute, signed_usd};

use super::{
    evidence::{describe_doubt, doubt_of},
    export::queue_sheet,
};

#[page(ATTENTION)]
async fn queue(visit: Visit) -> Result<Page> {
    let paging = visit.paging_of("attention", Paging::DEFAULT_SIZE);
    let found = visit.desk.credit.allocations_in_doubt(&visit.actor, paging).await?;
    if visit.wants_export("attention") {
        return visit.export("needs-attention", queue_sheet(found));
    }
    let columns = vec![
        Column::text(t!("customer")),
        Column::text(t!("history-when", zone = ZONE_NAME)).wide_only(),
        Column::text(t!("status")),
        Column::number(t!("change")),
    ];
    let rows = found.map(row);
    let body = view! {
        <PageHeader title=t!("section-attention") subtitle=t!("attention-intro").into_any() />
        <div id="in-doubt" class="panel" data-live>
            <PagedTable label=t!("section-attention") columns rows export="attention">
                <Empty title=t!("attention-none") detail=t!("attention-none-detail") />
            </PagedTable>
        </div>
    };
    Ok(Page::new(t!("section-attention"), body))
}

fn is_still_looking(allocation: &Allocation) -> bool {
    matches!(doubt_of(allocation), None | Some(Doubt::MayStillArrive))
}

pub fn status_of(allocation: &Allocation) -> (Tone, String) {
    if is_still_looking(allocation) {
        (Tone::Neutral, t!("attention-looking"))
    } else {
        (Tone::Warning, t!("attention-decide"))
    }
}

pub fn finding_on(allocation: &Allocation) -> String {
    doubt_of(allocation)
        .map_or_else(|| t!("attention-unread"), |doubt| describe_doubt(allocation, doubt))
}

fn row(InDoubt { connection, allocation }: InDoubt) -> AnyView {
    let (tone, label) = status_of(&allocation);
    let (is_busy, finding) = (is_still_looking(&allocation), finding_on(&allocation));
    view! {
        <tr>
            <CustomerCell name=allocation.customer_name tier=allocation.tier uin=allocation.uin url=urls::account(&connection, allocation.tier, allocation.uin) />
            <td class="wide-only"><span class="time">{allocation.sent_at.map(minute)}</span> <small>{allocation.requester}</small></td>
            <td>
                <div class="state">
                    <Badge tone label is_busy />
                    <a href=urls::settle(&connection, &allocation.id)>{t!("attention-evidence")}</a>
                </div>
                <small>{finding}</small>
            </td>
            <td class="number">{signed_usd(allocation.amount)}</td>
        </tr>
    }
}
