//! The one page from which a month is closed.

use billing::statements::{Checklist, CloseProgress, Unissued};
use model::{Cash, Month};
use platform_pages::{prelude::*, ui::Meter};
use wording::{count, in_words, month_name};

use super::{CloseTab, bill_change, checklist::steps, close_header, rows};

#[page(latest_close)]
async fn latest(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    Ok(Page::Moved(urls::close(&connection, Month::last_closed(visit.desk.now()))))
}

#[page(close)]
async fn close(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    let title = format!("{} · {}", t!("section-close"), month_name(month));
    let progress = desk.billing.close_progress(actor, &connection, month).await?;
    let is_export =
        [rows::TABLE, bill_change::TABLE].into_iter().any(|table| visit.wants_export(table));
    if let Some(progress) = progress.filter(|progress| progress.is_running && !is_export) {
        return Ok(Page::new(title, under_way(&connection, month, progress)));
    }
    let checklist = desk.billing.checklist(actor, &connection, month).await?;
    if visit.wants_export(bill_change::TABLE) {
        return bill_change::export(&visit, &format!("{connection}-{month}"), checklist.changes);
    }
    if visit.wants_export(rows::TABLE) {
        return rows::export(&visit, &connection, month, &checklist);
    }
    let downloads = (!checklist.issued.is_empty()).then(|| {
        let files = [
            (t!("close-zip-customers"), urls::customers_zip(&connection, month)),
            (t!("close-zip"), urls::month_zip(&connection, month)),
        ];
        files.map(|(label, url)| view! { <a class="button" href=url><Icon glyph=Glyph::Download /> {label}</a> })
    });
    let header = close_header(&connection, CloseTab::Statements, month, downloads);
    let notices = notices(&checklist, progress);
    let earlier = desk
        .billing
        .unissued_months(actor, &connection)
        .await?
        .into_iter()
        .filter(|one| one.month < month);
    let earlier = earlier.map(|Unissued { month, bills }| {
        let words =
            format!("{} · {}", month_name(month), t!("close-unissued", count = count(bills)));
        view! { <p><a href=urls::close(&connection, month)>{words}</a></p> }
    });
    let earlier = Vec::from_iter(earlier);
    let earlier = (!earlier.is_empty()).then(|| {
        view! { <div class="notice warning"><Icon glyph=Glyph::Alert /> <div><strong>{t!("close-earlier")}</strong> {earlier}</div></div> }
    });
    let stats = stats(&visit, &checklist)?;
    let steps = steps(&visit, &connection, month, &checklist).await?;
    let table = rows::table(&visit, &connection, month, &checklist);
    let changes = bill_change::panel(&connection, checklist.changes);
    let body = view! { <div id="close">{header} <Notices notices /> {earlier} {steps} {changes} {stats} {table}</div> };
    Ok(Page::new(title, body))
}

/// The finished page takes its place by itself.
fn under_way(
    connection: &str,
    month: Month,
    CloseProgress { done, total, .. }: CloseProgress,
) -> AnyView {
    let percent = u8::try_from(done * 100 / total.max(1)).unwrap_or(100);
    let (header, url) =
        (close_header(connection, CloseTab::Statements, month, ()), urls::close(connection, month));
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
        let notice = Notice::new(Tone::Neutral, title).detail(in_words(&checklist.unreadable));
        notices.push(notice.detail(t!("close-unreadable-detail")));
    }
    notices
}

fn stats(visit: &Visit, checklist: &Checklist) -> Result<AnyView> {
    let shown = |sums: Vec<Cash>| Vec::from_iter(sums.iter().map(Cash::to_string));
    let url = |show: &str| Some(visit.request.url_with("show", show));
    let ready = shown(checklist.ready_totals()?);
    let issued = shown(checklist.issued_totals()?);
    let owed = shown(checklist.still_owed()?);
    let (drafts, statements) = (checklist.ready().count(), checklist.standing().count());
    let (ready_url, issued_url, unpaid_url) = (url("ready"), url("issued"), url("unpaid"));
    Ok(view! {
        <div class="stats">
            <Stat label=t!("shown-ready") values=ready url=ready_url>{t!("close-drafts", count = count(drafts))}</Stat>
            <Stat label=t!("shown-issued") values=issued url=issued_url>{t!("close-issued-note", count = count(statements))}</Stat>
            <Stat label=t!("still-owed") values=owed url=unpaid_url />
        </div>
    })
}
