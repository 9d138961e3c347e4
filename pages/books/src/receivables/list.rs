//! Every company's balance, and a month's payments.

use billing::moving_in::Subject;
use billing_pages::moving_in::import_button;
use books::receivables::PaymentFilter;
use model::{Month, Paging};
use platform_pages::prelude::*;
use usage_pages::bills::month_picker;

use super::{ageing, export_payments, payments_panel};
use crate::journal::download_journal;

const OVERDUE: &str = "overdue";

#[page(RECEIVABLES)]
async fn list(visit: Visit) -> Result<Page> {
    let mut debts = visit.desk.books.debts(&visit.actor, None).await?;
    let all = urls::RECEIVABLES.to_owned();
    let stats = ageing::balance_stats(
        &debts,
        [Some(all.clone()), Some(urls::with(&all, "show", OVERDUE))],
    )?;
    let shows_overdue = visit.request.query_text("show") == OVERDUE;
    debts.retain(|debt| !shows_overdue || debt.days_overdue > 0);
    if visit.wants_export(ageing::TABLE) {
        return ageing::export(&visit, debts);
    }
    let none = if shows_overdue { t!("overdue-none") } else { t!("receivables-none") };
    let table = ageing::table(&visit, debts, none);
    let tabs = tabs(&visit, usize::from(shows_overdue));
    let import = import_button(&visit, Subject::OpenItems);
    let body = view! { <PageHeader title=t!("section-receivables")>{import}</PageHeader> {tabs} {stats} {table} };
    Ok(Page::new(t!("section-receivables"), body))
}

#[page(payments)]
async fn payments_of_month(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let month: Month = visit.path("month")?;
    if visit.wants_export("journal") {
        let postings = desk.books.postings_recorded_in(actor, month).await?;
        let stem = format!("journal-recorded-in-{month}");
        return download_journal(&visit, &stem, postings).await;
    }
    let paging = visit.paging_of("payments", Paging::DEFAULT_SIZE);
    let payments = desk.books.payments(actor, PaymentFilter::RecordedIn(month), paging).await?;
    if visit.wants_export("payments") {
        return export_payments(&visit, &month.to_string(), payments);
    }
    let url = urls::export(&request.url, "journal", "csv");
    let journal = view! { <a class="button" href=url><Icon glyph=Glyph::Download /> {t!("journal-recorded")}</a> };
    let picker = month_picker(month, urls::payments);
    let (tabs, panel) = (tabs(&visit, 2), payments_panel(&visit, payments, true));
    let body = view! { <PageHeader title=t!("section-receivables")>{journal} {picker}</PageHeader> {tabs} {panel} };
    Ok(Page::new(t!("payments"), body))
}

fn tabs(visit: &Visit, current: usize) -> AnyView {
    let all = urls::RECEIVABLES.to_owned();
    let tabs = [
        (t!("ageing"), all.clone()),
        (t!("overdue"), urls::with(&all, "show", OVERDUE)),
        (t!("payments"), urls::payments(Month::containing(visit.desk.now()))),
    ];
    let tabs = tabs.into_iter().enumerate().map(|(index, (words, url))| {
        view! { <a href=url aria-current=(index == current).then_some("page")>{words}</a> }
    });
    view! { <nav class="tabs" aria-label=t!("section-receivables")>{tabs.collect_view()}</nav> }
}
