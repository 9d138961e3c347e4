//! The one page from which a month is closed.

use billing::invoices::{Checklist, CloseProgress, Unissued};
use model::{Cash, Month};
use platform_pages::{prelude::*, ui::Meter};
use usage_pages::bills::month_picker;
use wording::{count, in_words, month_name};

use super::{bill_change, checklist::steps, name_account, rows};

#[page(LATEST_CLOSE)]
async fn latest(visit: Visit) -> Result<Page> {
    Ok(Page::Moved(urls::close(Month::last_closed(visit.desk.now()))))
}

#[page(close)]
async fn close(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let month: Month = visit.path("month")?;
    let title = format!("{} · {}", t!("section-close"), month_name(month));
    let progress = desk.billing.close_progress(actor, month).await?;
    let is_export =
        [rows::TABLE, bill_change::TABLE].into_iter().any(|table| visit.wants_export(table));
    if let Some(progress) = progress.filter(|progress| progress.is_running && !is_export) {
        return Ok(Page::new(title, under_way(month, progress)));
    }
    let checklist = desk.billing.checklist(actor, None, month).await?;
    if visit.wants_export(bill_change::TABLE) {
        return bill_change::export(&visit, &month.to_string(), checklist.changes);
    }
    if visit.wants_export(rows::TABLE) {
        return rows::export(&visit, month, &checklist);
    }
    let downloads = (!checklist.issued.is_empty()).then(|| {
        let files = [
            (t!("close-zip-customers"), urls::customers_zip(month)),
            (t!("close-zip"), urls::month_zip(month)),
        ];
        files.map(|(label, url)| view! { <a class="button" href=url><Icon glyph=Glyph::Download /> {label}</a> })
    });
    let header = header(month, view! { {downloads} });
    let notices = notices(&checklist, progress);
    let earlier = desk
        .billing
        .unissued_months(actor, None)
        .await?
        .into_iter()
        .filter(|one| one.month < month);
    let earlier = earlier.map(|Unissued { month, companies }| {
        let words =
            format!("{} · {}", month_name(month), t!("close-unissued", count = count(companies)));
        view! { <p><a href=urls::close(month)>{words}</a></p> }
    });
    let earlier = Vec::from_iter(earlier);
    let earlier = (!earlier.is_empty()).then(|| {
        view! { <div class="notice warning"><Icon glyph=Glyph::Alert /> <div><strong>{t!("close-earlier")}</strong> {earlier}</div></div> }
    });
    let stats = stats(&visit, &checklist)?;
    let steps = steps(&visit, month, &checklist).await?;
    let table = rows::table(&visit, month, &checklist);
    let changes = bill_change::panel(checklist.changes);
    let body = view! { <div id="close">{header} <Notices notices /> {earlier} {steps} {changes} {stats} {table}</div> };
    Ok(Page::new(title, body))
}

fn header(month: Month, actions: AnyView) -> AnyView {
    let picker = month_picker(month, urls::close);
    view! { <PageHeader title=t!("section-close")>{actions} {picker}</PageHeader> }
}

/// The finished page takes its place by itself.
fn under_way(month: Month, CloseProgress { done, total, .. }: CloseProgress) -> AnyView {
    let percent = u8::try_from(done * 100 / total.max(1)).unwrap_or(100);
    let (header, url) = (header(month, ().into_any()), urls::close(month));
    view! {
        <div id="close" data-live>
            {header}
            <div class="panel empty" role="status">
                <strong data-busy>{t!("close-running", done = count(done), total = count(total))}</strong>
                <Meter percent />
                <p>{t!("close-running-detail")}</p>
                <a class="button" href=url>{t!("close-running-again")}</a>
            </div>
        </div>
    }
}

fn notices(checklist: &Checklist, cut_off: Option<CloseProgress>) -> Vec<Notice> {
    let mut notices = Vec::new();
    if let Some(CloseProgress { done, total, .. }) =
        cut_off.filter(|_| checklist.ready().next().is_some())
    {
        let title = t!("close-cut-off", done = count(done), total = count(total));
        notices.push(Notice::new(Tone::Warning, title).detail(t!("close-cut-off-detail")));
    }
    if !checklist.unreadable.is_empty() {
        let title = t!("close-unreadable", count = checklist.unreadable.len());
        let notice = Notice::new(Tone::Neutral, title)
            .detail(in_words(&Vec::from_iter(checklist.unreadable.iter().map(name_account))));
        notices.push(notice.detail(t!("close-unreadable-detail")));
    }
    notices
}

fn stats(visit: &Visit, checklist: &Checklist) -> Result<AnyView> {
    let shown = |sums: Vec<Cash>| Vec::from_iter(sums.iter().map(Cash::to_string));
    let url = |show: &str| Some(visit.request.url_with("show", show));
    let ready = shown(checklist.ready_totals()?);
    let issued = shown(checklist.issued_totals()?);
    let owed = shown(checklist.outstanding()?);
    let (drafts, invoices) = (checklist.ready().count(), checklist.standing().count());
    let (ready_url, issued_url, unpaid_url) = (url("ready"), url("issued"), url("unpaid"));
    Ok(view! {
        <div class="stats">
            <Stat label=t!("shown-ready") values=ready url=ready_url>{t!("close-drafts", count = count(drafts))}</Stat>
            <Stat label=t!("shown-issued") values=issued url=issued_url>{t!("close-issued-note", count = count(invoices))}</Stat>
            <Stat label=t!("outstanding") values=owed url=unpaid_url />
        </div>
    })
}
