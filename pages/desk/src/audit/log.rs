use access::audit::{AuditFilter, Recorded, Topic};
use customers_pages::FIND;
use jiff::civil::Date;
use model::{Paging, vendor_time};
use platform_pages::{
    prelude::*,
    ui::{Filters, Tabs, after_blank, hidden_inputs, options},
};
use strum::IntoEnumIterator;
use wording::{as_typed, with_signs_attached};

use super::{
    describe::{amount, before_and_after, subject},
    export, headline,
};

#[page(AUDIT)]
async fn log(visit: Visit) -> Result<Page> {
    let request = &visit.request;
    let (topic, search) = (request.query("topic"), request.query_text(FIND));
    let [from, to] = ["from", "to"].map(|name| request.query::<Date>(name));
    let paging = visit.paging_of("audit", Paging::DEFAULT_SIZE);
    let filter = AuditFilter { search: search.clone(), from, to, topic, paging };
    let found = visit.desk.access.audit_log(&visit.actor, filter).await?;
    if visit.wants_export("audit") {
        return visit.export("audit-log", export::sheet(found));
    }
    let topics = Topic::iter().filter(|topic| visit.actor.can(topic.permission()));
    let choices = after_blank(t!("audit-all"), options("topic", topics));
    let columns = vec![
        Column::text(t!("history-when", zone = vendor_time::ZONE_NAME)),
        Column::text(t!("audit-what")),
        Column::text(t!("audit-details")),
        Column::number(t!("change")),
    ];
    let rows = found.map(|recorded| row(recorded).into_any());
    let current = topic.map(|topic| topic.to_string()).unwrap_or_default();
    let is_narrowed = !search.is_empty() || from.or(to).is_some();
    let none = if is_narrowed { t!("nothing-matches") } else { t!("audit-none") };
    let kept = Vec::from_iter(topic.map(|topic| ("topic", topic.to_string())));
    let body = view! {
        <PageHeader title=t!("section-audit") />
        <Tabs label=t!("audit-topic") parameter="topic" choices current />
        <Filters>
            {hidden_inputs(kept)}
            <TextField name=FIND label=t!("find") kind="search" initial=search placeholder=Some(t!("audit-find")) />
            <TextField name="from" label=t!("audit-from") kind="date" initial=as_typed(from) />
            <TextField name="to" label=t!("audit-to") kind="date" initial=as_typed(to) />
        </Filters>
        <div class="panel audit-log">
            <PagedTable label=t!("section-audit") columns rows export="audit"><Empty title=none /></PagedTable>
        </div>
    };
    Ok(Page::new(t!("section-audit"), body))
}

fn row(recorded: Recorded) -> impl IntoView {
    let subject = subject(&recorded);
    let Recorded { id, at, entry, connection } = recorded;
    // Two accounts can have a project of the same name.
    let account = connection
        .filter(|_| entry.action.topic() == Topic::Projects)
        .map(|name| format!(" · {name}"));
    let (headline, change) = (headline(&entry), before_and_after(&entry));
    let amount = amount(&entry);
    let joined =
        |parts: [Option<String>; 2]| parts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
    let references = [entry.allocation_id, entry.request_id.map(|id| format!("RequestId {id}"))];
    view! {
        <tr>
            <td>
                <span class="time">{vendor_time::format(at)}</span>
                <small>{joined([Some(entry.actor), Some(named("via", entry.via))])}</small>
                <small>{joined([Some(t!("audit-numbered", number = id.to_string())), entry.address.map(|address| address.to_string())])}</small>
            </td>
            <td>{headline} <small>{subject} {account}</small></td>
            <td class="details">{with_signs_attached(&joined([entry.note, change]))} <small>{joined(references)}</small></td>
            <td class="number">{amount}</td>
        </tr>
    }
}
