//! Protections that no handler has to remember.

use anyhow::Result;
use axum::{
    Router,
    http::{HeaderValue, StatusCode, header},
    response::IntoResponse,
};
use tower_http::{
    catch_panic::CatchPanicLayer, csrf::CsrfLayer, set_header::SetResponseHeaderLayer,
};
use url::Url;

/// Refuses a post that a browser says came from another site. The API needs no such check,
/// because it accepts no cookie.
pub fn refuse_cross_site_posts(pages: Router, public_url: Option<&Url>) -> Result<Router> {
    let mut check = CsrfLayer::new().with_rejection_response(|_| {
        (StatusCode::FORBIDDEN, app::explain_cross_site_post()).into_response()
    });
    if let Some(url) = public_url {
        check = check.add_trusted_origin(url.origin().ascii_serialization())?;
    }
    Ok(pages.layer(check))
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
