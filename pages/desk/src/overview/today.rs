//! What needs doing today, most pressing first.

use std::collections::BTreeSet;

use billing::invoices::Unissued;
use desk::Workload;
use model::{Cash, Permission};
use platform_pages::{prelude::*, ui::tiles};
use wording::{cash_sums, count, month_name};

pub async fn today(visit: &Visit) -> Result<AnyView> {
    let Visit { desk, actor, .. } = visit;
    let workload = expect_context::<Workload>();
    let mut debts = desk.books.debts(actor, None).await?;
    debts.retain(|debt| debt.overdue.is_positive());
    let amounts = Cash::sums(debts.iter().map(|debt| debt.overdue))?;
    let overdue = BTreeSet::from_iter(debts.iter().map(|debt| debt.company_id));
    let task = |label, url: &str, detail| (Link { label, url: url.to_owned() }, detail);

    let (unknown, waiting) = (workload.unknown_allocations, workload.approvals);
    let overdue_url = urls::with(urls::RECEIVABLES, "show", "overdue");
    let (settle, decide) = if actor.can(Permission::Approve) {
        (t!("today-unknown", count = unknown), t!("today-waiting", count = waiting))
    } else {
        (t!("today-unknown-others", count = unknown), t!("today-waiting-others", count = waiting))
    };
    let pressing = [
        (unknown > 0).then(|| task(settle, urls::ATTENTION, t!("today-unknown-detail"))),
        (waiting > 0).then(|| task(decide, urls::APPROVALS, t!("today-waiting-detail"))),
        (!overdue.is_empty()).then(|| {
            task(t!("overdue-several", count = overdue.len()), &overdue_url, cash_sums(&amounts))
        }),
    ];
    let months = if actor.can(Permission::Bill) {
        desk.billing.unissued_months(actor, None).await?
    } else {
        Vec::new()
    };
    let months = months.into_iter().map(|Unissued { month, companies }| {
        let label = t!("close-month", month = month_name(month));
        task(label, &urls::close(month), t!("close-unissued", count = count(companies)))
    });
    let tasks = Vec::from_iter(pressing.into_iter().flatten().chain(months));
    let content = if tasks.is_empty() {
        view! { <p class="muted">{t!("today-nothing")}</p> }
    } else {
        tiles(tasks)
    };
    Ok(
        view! { <section class="panel today"><header><h2>{t!("today")}</h2></header> {content}</section> },
    )
}
