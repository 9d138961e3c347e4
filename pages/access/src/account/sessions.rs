//! Where someone is signed in.

use access::OpenSession;
use model::vendor_time::ZONE_NAME;
use platform_pages::prelude::*;
use wording::{DASH, minute};

use super::export::SESSIONS;

/// In this order, because each also claims to be those after it.
const BROWSERS: [(&str, &str); 4] =
    [("Edg", "Edge"), ("Firefox/", "Firefox"), ("Chrome/", "Chrome"), ("Safari/", "Safari")];
const SYSTEMS: [(&str, &str); 6] = [
    ("Android", "Android"),
    ("iPhone", "iPhone"),
    ("iPad", "iPad"),
    ("Windows", "Windows"),
    ("Mac OS", "macOS"),
    ("Linux", "Linux"),
];

pub async fn sessions_panel(Visit { desk, actor, request }: &Visit, name: &str) -> Result<AnyView> {
    let (sessions, present_id) =
        (desk.access.sessions_of(actor, name).await?, request.session_id());
    let end = |handle: &str, label: String| {
        let hidden = vec![
            ("username", name.to_owned()),
            ("handle", handle.to_owned()),
            ("back", request.url.clone()),
        ];
        view! { <Form action=EndSessions::PATH hidden><button class="button">{label}</button></Form> }
    };
    let others = sessions.iter().filter(|session| !session.has_id(&present_id)).count();
    let all = if name == actor.name() { t!("sessions-end-others") } else { t!("sessions-end-all") };
    let end_all = (others > 1).then(|| view! { <div class="below-table">{end("", all)}</div> });
    let rows = Vec::from_iter(sessions.iter().map(|session| {
        let action = if session.has_id(&present_id) {
            view! { <Badge tone=Tone::Good label=t!("sessions-this") /> }
        } else {
            end(&session.handle, t!("sessions-end"))
        };
        row(session, action)
    }));
    let columns = vec![
        Column::text(t!("sessions-browser")),
        Column::text(t!("sessions-began", zone = ZONE_NAME)).wide_only(),
        Column::text(t!("sessions-seen", zone = ZONE_NAME)),
        Column::number(t!("actions")),
    ];
    let content = if rows.is_empty() {
        view! { <Empty title=t!("sessions-none") /> }
    } else {
        view! { <Table label=t!("sessions") columns>{rows}</Table> {end_all} <Export table=SESSIONS /> }
    };
    Ok(view! { <Panel title=t!("sessions")>{content}</Panel> })
}

fn row(session: &OpenSession, action: AnyView) -> AnyView {
    view! {
        <tr>
            <th scope="row">
                {browser_of(session)}
                <small>{session.address.map_or(DASH.to_owned(), |address| address.to_string())}</small>
            </th>
            <td class="wide-only time">{minute(session.created_at)}</td>
            <td class="time">{minute(session.seen_at)}</td>
            <td class="number">{action}</td>
        </tr>
    }
}

pub(super) fn browser_of(session: &OpenSession) -> String {
    let name = session.user_agent.as_deref().and_then(browser_name);
    name.unwrap_or_else(|| t!("sessions-unknown-browser"))
}

fn browser_name(user_agent: &str) -> Option<String> {
    let first = |known: &[(&str, &'static str)]| {
        known.iter().find(|(mark, _)| user_agent.contains(mark)).map(|&(_, name)| name)
    };
    let parts = Vec::from_iter([first(&BROWSERS), first(&SYSTEMS)].into_iter().flatten());
    (!parts.is_empty()).then(|| parts.join(" · "))
}

#[action]
async fn end_sessions(username: String, #[optional] handle: String, back: String) -> Submitted {
    submit(Draft::posted(urls::local(&back)), async |Visit { desk, actor, request }| {
        let handle = Some(handle.as_str()).filter(|handle| !handle.is_empty());
        desk.access.end_sessions(&actor, &username, handle, &request.session_id()).await?;
        Ok(Next::done(back, t!("sessions-ended")))
    })
    .await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_browser_is_not_taken_for_those_that_it_imitates() {
        for (user_agent, name) in [
            (
                "Mozilla/5.0 (Windows NT 10.0) Chrome/140.0 Safari/537.36 Edg/140.0",
                Some("Edge · Windows"),
            ),
            (
                "Mozilla/5.0 (Linux; Android 15) Chrome/140.0 Safari/537.36",
                Some("Chrome · Android"),
            ),
            (
                "Mozilla/5.0 (iPhone; CPU iPhone OS 18 like Mac OS X) Safari/604.1",
                Some("Safari · iPhone"),
            ),
            ("curl/8", None),
        ] {
            assert_eq!(browser_name(user_agent).as_deref(), name);
        }
    }
}
