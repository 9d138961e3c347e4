use credit::onboarding::{INVITATION_DAYS, Invitation, InvitationState};
use model::{Paging, vendor_time::ZONE_NAME};
use platform_pages::prelude::*;
use wording::minute;

pub const TABLE: &str = "invitations";
const ROWS: u32 = 20;

pub async fn panel(visit: &Visit, connection: &str) -> Result<AnyView> {
    let Visit { desk, actor, .. } = visit;
    let stale = match desk.credit.refresh_invitations(actor, connection).await {
        Err(Error::Vendor(failure)) => {
            let notices =
                vec![Notice::new(Tone::Warning, t!("invitations-stale")).because(&failure)];
            Some(view! { <div class="inset"><Notices notices /></div> })
        }
        refreshed => refreshed.map(|()| None)?,
    };
    let found = desk.credit.invitations(actor, connection, visit.paging(ROWS)).await?;
    let columns = vec![
        Column::text(t!("profile-email")),
        Column::text(t!("history-when", zone = ZONE_NAME)).wide_only(),
        Column::text(t!("status")),
    ];
    let rows = found.map(|invitation| row(invitation, connection));
    Ok(view! {
        <Panel title=t!("invitations")>
            {stale}
            <PagedTable label=t!("invitations") columns rows export=TABLE>
                <Empty title=t!("invitations-none") detail=t!("invitations-none-detail") />
            </PagedTable>
        </Panel>
    })
}

fn describe(state: InvitationState) -> (Tone, String) {
    match state {
        InvitationState::Unconfirmed => (Tone::Warning, t!("invitation-unconfirmed")),
        InvitationState::Sent => (Tone::Neutral, t!("invitation-sent")),
        InvitationState::Expired => (Tone::Neutral, t!("verdict-expired")),
        InvitationState::Applied => (Tone::Warning, t!("invitation-applied")),
        InvitationState::Rejected => (Tone::Bad, t!("verdict-rejected")),
        InvitationState::Joined => (Tone::Good, t!("invitation-joined")),
        InvitationState::Other(code) => {
            (Tone::Neutral, t!("account-other", code = code.to_string()))
        }
    }
}

fn row(invitation: Invitation, connection: &str) -> AnyView {
    let Invitation { tier, email, sender, sent_at, link, state, uin, since } = invitation;
    let (tone, label) = describe(state);
    let more = match (state, uin) {
        (InvitationState::Joined, Some(uin)) => Some(
            view! { <a href=urls::account(connection, tier, uin)>{t!("uin-numbered", uin = uin.to_string())}</a> },
        ),
        _ => uin.map(|uin| t!("uin-numbered", uin = uin.to_string()).into_any()),
    };
    let note = match state {
        InvitationState::Unconfirmed => Some(t!("invitation-unconfirmed-detail")),
        _ => since.map(minute),
    };
    let link = link.map(|link| {
        view! {
            <details class="reveal">
                <summary>{t!("invitation-link")}</summary>
                <code>{link}</code>
                <small>{t!("invitation-link-hint", days = INVITATION_DAYS)}</small>
            </details>
        }
    });
    view! {
        <tr>
            <th scope="row">{email} <small>{named("tier", tier)}</small></th>
            <td class="wide-only"><span class="time">{minute(sent_at)}</span> <small>{sender}</small></td>
            <td><div class="state"><Badge tone label /> {more}</div> <small>{note}</small> {link}</td>
        </tr>
    }
}

/// Without the links, which let whoever has the file apply.
pub async fn export(visit: &Visit, connection: &str) -> Result<Page> {
    let found = visit.desk.credit.invitations(&visit.actor, connection, Paging::WHOLE).await?;
    let sheet = Sheet::<Invitation>::of(found)
        .text(t!("profile-email"), |one| one.email.clone())
        .text(t!("invitation-as"), |one| named("tier", one.tier))
        .time(t!("evidence-sent"), |one| one.sent_at)
        .text(t!("export-who"), |one| one.sender.clone())
        .text(t!("status"), |one| describe(one.state).1)
        .text(t!("column-uin"), |one| one.uin);
    visit.export(&format!("invitations-{connection}"), sheet)
}
