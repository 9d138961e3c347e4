use credit::allocations::{Allocation, ConsoleChange, InDoubt};
use model::Page;
use platform_pages::web::Sheet;
use wording::t;

use super::queue::{finding_on, status_of};

pub fn queue_sheet(found: Page<InDoubt>) -> Sheet<'static, InDoubt> {
    Sheet::<InDoubt>::of(found)
        .text(t!("connection"), |one| one.connection.clone())
        .text(t!("column-uin"), |one| one.allocation.uin)
        .text(t!("customer"), |one| one.allocation.customer_name.clone())
        .usd(t!("change"), |one| one.allocation.amount)
        .time(t!("evidence-sent"), |one| one.allocation.sent_at)
        .text(t!("approval-asked-by"), |one| one.allocation.requester.clone())
        .text(t!("status"), |one| status_of(&one.allocation).1)
        .text(t!("audit-details"), |one| finding_on(&one.allocation))
        .text(t!("reference"), |one| one.allocation.id.clone())
}

pub fn other_changes_sheet(allocation: Allocation) -> Sheet<'static, ConsoleChange> {
    let changes = allocation.evidence.map(|evidence| evidence.other_changes);
    Sheet::<ConsoleChange>::of(changes.unwrap_or_default())
        .time(t!("export-when"), |one| one.at)
        .text(t!("export-who"), |one| one.operator.clone())
        .text(t!("remark"), |one| one.remark.clone())
        .usd(t!("change"), |one| one.amount)
        .usd(t!("history-total-after"), |one| one.total_after)
}
