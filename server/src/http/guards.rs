//! Protections that no handler has to remember.

use anyhow::Result;
use axum::{
    Router,
    http::{HeaderName, HeaderValue, StatusCode, header},
    response::IntoResponse,
};
use tower_http::{
    catch_panic::CatchPanicLayer, csrf::CsrfLayer, set_header::SetResponseHeaderLayer,
};

/// Refuses a post that a browser says came from another site. The API needs no such check,
/// because it accepts no cookie.
pub fn refuse_cross_site_posts(pages: Router, origin: Option<String>) -> Result<Router> {
    let mut check = CsrfLayer::new().with_rejection_response(|_| {
        (StatusCode::FORBIDDEN, wording::explain_cross_site_post()).into_response()
    });
    if let Some(origin) = origin {
        check = check.add_trusted_origin(origin)?;
    }
    Ok(pages.layer(check))
}

pub fn on_every_reply(router: Router, is_https: bool) -> Router {
    let mut defaults = vec![
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, "default-src 'none'; frame-ancestors 'none'"),
        // With `no-referrer`, browsers send a null origin, and our own posts look cross-site.
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::X_FRAME_OPTIONS, "DENY"),
        (HeaderName::from_static("cross-origin-opener-policy"), "same-origin"),
        (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
        (HeaderName::from_static("permissions-policy"), "camera=(), geolocation=(), microphone=()"),
    ];
    defaults.extend(
        is_https
            .then_some((header::STRICT_TRANSPORT_SECURITY, "max-age=31536000; includeSubDomains")),
    );
    defaults.into_iter().fold(router.layer(CatchPanicLayer::new()), |router, (name, value)| {
        router.layer(SetResponseHeaderLayer::if_not_present(name, HeaderValue::from_static(value)))
    })
}
