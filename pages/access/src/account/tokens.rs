//! Someone's API tokens.

use access::Token;
use jiff::Timestamp;
use model::vendor_time::ZONE_NAME;
use platform_pages::prelude::*;
use wording::{date, minute};

use super::export::TOKENS;

pub async fn tokens_panel(Visit { desk, actor, request }: &Visit, name: &str) -> Result<AnyView> {
    let tokens = desk.access.tokens_of(actor, name).await?;
    let rows = Vec::from_iter(tokens.iter().map(|token| row(token, desk.now(), &request.url)));
    let columns = vec![
        Column::text(t!("name")),
        Column::text(t!("tokens-expires")),
        Column::text(t!("tokens-used", zone = ZONE_NAME)).wide_only(),
        Column::number(t!("actions")),
    ];
    let content = if rows.is_empty() {
        view! { <Empty title=t!("tokens-none") detail=t!("tokens-none-detail") /> }
    } else {
        view! { <Table label=t!("tokens") columns>{rows}</Table> <Export table=TOKENS /> }
    };
    let more = (name == actor.name())
        .then(|| Link { label: t!("tokens-create"), url: urls::NEW_TOKEN.to_owned() });
    Ok(view! { <Panel title=t!("tokens") more>{content}</Panel> })
}

pub(super) fn rights_of(token: &Token) -> String {
    if token.is_read_only { t!("tokens-read-only") } else { t!("tokens-full") }
}

pub(super) fn token_name(token: &Token) -> String {
    if token.name.is_empty() { t!("tokens-unnamed", id = token.id) } else { token.name.clone() }
}

fn row(token: &Token, now: Timestamp, back: &str) -> AnyView {
    let expiry = if token.has_expired(now) {
        view! { <Badge tone=Tone::Neutral label=t!("tokens-expired") /> }
    } else {
        date(token.expires_at).into_any()
    };
    let hidden = vec![("id", token.id.to_string()), ("back", back.to_owned())];
    let label = t!("tokens-revoke-named", name = token_name(token));
    view! {
        <tr>
            <th scope="row">{token_name(token)} <small>{rights_of(token)}</small></th>
            <td class="time">{expiry}</td>
            <td class="wide-only time">{token.used_at.map_or_else(|| t!("never"), minute)}</td>
            <td class="number">
                <Form action=RevokeToken::PATH hidden>
                    <button class="button" aria-label=label>{t!("tokens-revoke")}</button>
                </Form>
            </td>
        </tr>
    }
}

#[action]
async fn revoke_token(id: i64, back: String) -> Submitted {
    submit(Draft::posted(urls::local(&back)), async |visit| {
        let token = visit.desk.access.revoke_token(&visit.actor, id).await?;
        Ok(Next::done(back, t!("tokens-revoked", name = token_name(&token))))
    })
    .await
}
