//! The one page from which a month is closed.

use desk::{
    Result,
    statements::{Checklist, Unissued},
};
use leptos::prelude::*;
use model::{Cash, Month};

use super::{CloseTab, checklist::steps, close_header, rows};
use crate::{
    text::{count, in_words, month_name, t},
    ui::{Glyph, Icon, Notices, Stat},
    urls,
    web::{Notice, Page, Tone, Visit},
};

pub async fn latest(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    Ok(Page::Moved(urls::close(&connection, Month::last_closed(visit.desk.now()))))
}

pub async fn close(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    let checklist = desk.checklist(actor, &connection, month).await?;
    if visit.wants_export(rows::TABLE) {
        return rows::export(&visit, &connection, month, &checklist);
    }
    let downloads = (!checklist.issued.is_empty()).then(|| {
        let files = [
            (t!("close-zip"), urls::month_zip(&connection, month)),
            (t!("journal"), urls::month_journal(&connection, month)),
        ];
        files.map(|(label, url)| view! { <a class="button" href=url><Icon glyph=Glyph::Download /> {label}</a> })
    });
    let header = close_header(&connection, CloseTab::Statements, month, downloads);
    let notices = notices(&visit, &checklist).await?;
    let earlier =
        desk.unissued_months(actor, &connection).await?.into_iter().filter(|one| one.month < month);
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
    let steps = steps(&visit, &connection, month, &checklist);
    let table = rows::table(&visit, &connection, month, &checklist);
    let body = view! { {header} <Notices notices /> {earlier} {steps} {stats} {table} };
    Ok(Page::new(format!("{} · {}", t!("section-close"), month_name(month)), body))
}

async fn notices(visit: &Visit, checklist: &Checklist) -> Result<Vec<Notice>> {
    let mut notices = Vec::new();
    if !checklist.changed.is_empty() {
        let title = t!("close-changed", count = checklist.changed.len());
        notices.push(Notice::new(Tone::Warning, title).detail(t!("close-changed-detail")));
    }
    if !checklist.unreadable.is_empty() {
        let title = t!("close-unreadable", count = checklist.unreadable.len());
        let notice = Notice::new(Tone::Neutral, title).detail(in_words(&checklist.unreadable));
        notices.push(notice.detail(t!("close-unreadable-detail")));
    }
    let mut contents = checklist.drafts.iter().filter_map(|draft| draft.content.as_ref());
    let needs_chinese = contents.any(super::files::needs_chinese);
    if needs_chinese && !visit.request.site.printer.has_chinese().await {
        notices.push(Notice::new(Tone::Warning, t!("close-no-font")).detail(t!("problem-no-font")));
    }
    if !checklist.drafts.is_empty() && visit.desk.company(&visit.actor).await?.name.is_none() {
        notices.push(
            Notice::new(Tone::Warning, t!("close-no-company"))
                .detail(t!("close-no-company-detail")),
        );
    }
    Ok(notices)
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
    }
    .into_any())
}
