use access::audit::Recorded;
use platform_pages::prelude::*;
use wording::{ago, zoned_minute};

use super::{
    describe::{amount, subject},
    headline,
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
        view! { <Empty title=t!("audit-none") detail=t!("overview-activity-none") /> }
    } else {
        view! { <ul class="activity">{entries.iter().map(item).collect_view()}</ul> }
    };
    let more = Some(Link { label: t!("section-audit"), url: urls::AUDIT.to_owned() });
    view! { <Panel title=t!("overview-activity") more>{content}</Panel> }
}
