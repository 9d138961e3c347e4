use access::{OpenSession, Token};
use platform_pages::prelude::*;

use super::{
    sessions::browser_of,
    tokens::{rights_of, token_name},
};

pub(super) const SESSIONS: &str = "sessions";
pub(super) const TOKENS: &str = "tokens";

/// The file of this user's sessions or tokens, if the address asks for one.
pub async fn export_of(visit: &Visit, name: &str) -> Result<Option<Page>> {
    let Visit { desk, actor, .. } = visit;
    if visit.wants_export(SESSIONS) {
        let sheet = Sheet::<OpenSession>::of(desk.access.sessions_of(actor, name).await?)
            .text(t!("sessions-browser"), browser_of)
            .text(t!("audit-address"), |session| session.address.map(|from| from.to_string()))
            .time(t!("sessions-export-began"), |session| session.created_at)
            .time(t!("sessions-export-seen"), |session| session.seen_at);
        visit.export(&format!("{SESSIONS}-{name}"), sheet).map(Some)
    } else if visit.wants_export(TOKENS) {
        let sheet = Sheet::<Token>::of(desk.access.tokens_of(actor, name).await?)
            .text(t!("name"), token_name)
            .text(t!("tokens-may"), rights_of)
            .time(t!("tokens-expires"), |token| Some(token.expires_at))
            .time(t!("tokens-export-used"), |token| token.used_at);
        visit.export(&format!("{TOKENS}-{name}"), sheet).map(Some)
    } else {
        Ok(None)
    }
}
