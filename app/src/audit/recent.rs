use access::audit::Recorded;
use leptos::prelude::*;

use super::describe::{amount, headline, subject};
use crate::{
    text::{ago, t, zoned_minute},
    ui::{Empty, Link, Panel},
    urls,
    web::Visit,
};

#[component]
pub fn RecentActivity(entries: Vec<Recorded>) -> impl IntoView {
    let now = expect_context::<Visit>().desk.now();
    let item = |recorded: &Recorded| {
        let Recorded { at, entry, .. } = recorded;
        view! {
            <li>
                <p><span>{headline(entry)}</span> <span class="number">{amount(entry)}</span></p>
                {subject(recorded)}
                <small title=zoned_minute(*at)>{format!("{} · {}", entry.actor, ago(*at, now))}</small>
            </li>
        }
    };
    let content = if entries.is_empty() {
        view! { <Empty title=t!("audit-none") detail=t!("overview-activity-none") /> }.into_any()
    } else {
        view! { <ul class="activity">{entries.iter().map(item).collect_view()}</ul> }.into_any()
    };
    let more = Some(Link { label: t!("section-audit"), url: urls::AUDIT.to_owned() });
    view! { <Panel title=t!("overview-activity") more>{content}</Panel> }
}
