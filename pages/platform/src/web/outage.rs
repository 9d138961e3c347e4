use axum::http::HeaderMap;
use platform::Outage;
use wording::{describe_outage, t};

use super::request::language_of;

/// For when no page can be shown. In the language that the request's headers ask for.
pub fn explain_outage(outage: Outage, headers: &HeaderMap) -> String {
    language_of(headers)
        .speaking(|| format!("{}\n{}\n", describe_outage(outage), t!("outage-check-change")))
}
