use connections::runs::SyncKind;
use desk::status::SyncStatus;
use jiff::Timestamp;
use platform_pages::prelude::*;
use wording::{DASH, ago, describe_progress, explain_failure, month_name, zoned_minute};

#[component]
pub fn Syncs(syncs: Vec<SyncStatus>, now: Timestamp) -> impl IntoView {
    let columns = vec![
        Column::text(t!("syncs-kind")),
        Column::text(t!("status")),
        Column::text(t!("syncs-last-success")),
    ];
    let content = if syncs.is_empty() {
        view! { <Empty title=t!("welcome-title") detail=t!("welcome-admin") /> }
    } else {
        let rows = syncs.into_iter().map(|sync| row(sync, now)).collect_view();
        view! { <Table label=t!("syncs") columns>{rows}</Table> <Export table="syncs" /> }
    };
    view! { <Panel title=t!("syncs")>{content}</Panel> }
}

pub fn sheet(syncs: Vec<SyncStatus>) -> Sheet<'static, SyncStatus> {
    Sheet::<SyncStatus>::of(syncs)
        .text(t!("connection"), |sync| sync.connection.clone())
        .text(t!("syncs-kind"), |sync| named("sync-kind", sync.kind))
        .text(t!("status"), |sync| status_of(sync).1)
        .text(t!("audit-details"), |sync| details_of(sync).join(&t!("list-separator")))
        .time(t!("syncs-last-success"), |sync| sync.read_at)
}

fn status_of(sync: &SyncStatus) -> (Tone, String) {
    match sync {
        _ if sync.is_failing() => (Tone::Bad, t!("connections-failing")),
        SyncStatus { running: Some(_), .. } => (Tone::Neutral, t!("updating")),
        SyncStatus { failure: Some(_), .. } => (Tone::Neutral, t!("syncs-not-permitted")),
        SyncStatus { read_at: Some(_), .. } => (Tone::Good, t!("connections-working")),
        _ => (Tone::Neutral, t!("updated-never")),
    }
}

fn details_of(sync: &SyncStatus) -> Vec<String> {
    let is_quiet = sync.kind == SyncKind::Histories && sync.failure.is_none();
    let details = [
        sync.month.map(month_name),
        sync.running.filter(|progress| progress.total > 0).map(describe_progress),
        sync.failure.as_ref().map(explain_failure),
        (is_quiet && sync.running.is_none()).then(|| t!("syncs-on-change")),
    ];
    details.into_iter().flatten().collect()
}

fn row(sync: SyncStatus, now: Timestamp) -> AnyView {
    let ((tone, label), is_busy) = (status_of(&sync), sync.running.is_some());
    let details = details_of(&sync).into_iter().map(|detail| view! { <small>{detail}</small> });
    let read = sync.read_at.map_or_else(|| DASH.to_owned(), |at| ago(at, now));
    view! {
        <tr>
            <th scope="row">{named("sync-kind", sync.kind)} <small>{sync.connection}</small></th>
            <td><Badge tone label is_busy /> {details.collect_view()}</td>
            <td title=sync.read_at.map(zoned_minute)>{read}</td>
        </tr>
    }
}
