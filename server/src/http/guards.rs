//! Protections that no handler has to remember.

use anyhow::Result;
use axum::{
    Router,
    http::{HeaderValue, header},
};
use tower_http::{
    catch_panic::CatchPanicLayer, csrf::CsrfLayer, set_header::SetResponseHeaderLayer,
};
use url::Url;

/// Refuses a post that a browser says came from another site. The API needs no such check,
/// because it accepts no cookie.
pub fn same_origin_posts(public_url: Option<&Url>) -> Result<CsrfLayer> {
    Ok(match public_url {
        Some(url) => CsrfLayer::new().add_trusted_origin(url.origin().ascii_serialization())?,
        None => CsrfLayer::new(),
    })
}

pub fn on_every_reply(router: Router) -> Router {
    let defaults = [
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, "default-src 'none'; frame-ancestors 'none'"),
        // With `no-referrer`, browsers send a null origin, and our own posts look cross-site.
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    defaults.into_iter().fold(router.layer(CatchPanicLayer::new()), |router, (name, value)| {
        router.layer(SetResponseHeaderLayer::if_not_present(name, HeaderValue::from_static(value)))
    })
}
