//! Without a public address, tells from each request whether its browser came over HTTPS. Anyone
//! may claim so, since all that they gain is a stricter cookie.

use axum::{
    extract::Request,
    http::{HeaderMap, HeaderValue, header::SET_COOKIE},
    middleware::Next,
    response::Response,
};
use platform_pages::web::OverHttps;

pub async fn secure_cookies(mut request: Request, next: Next) -> Response {
    if !is_over_https(request.headers()) {
        return next.run(request).await;
    }
    request.extensions_mut().insert(OverHttps);
    let mut reply = next.run(request).await;
    for (_, cookie) in reply.headers_mut().iter_mut().filter(|(name, _)| *name == SET_COOKIE) {
        if let Ok(secure) = HeaderValue::from_bytes(&[cookie.as_bytes(), b"; Secure"].concat()) {
            *cookie = secure;
        }
    }
    reply
}

/// The browser's word comes first, then the proxy's. A proxy that does not say is taken to have TLS.
fn is_over_https(headers: &HeaderMap) -> bool {
    let text = |name| headers.get(name)?.to_str().ok().map(str::to_ascii_lowercase);
    let own_page =
        text("referer").filter(|_| text("sec-fetch-site").as_deref() == Some("same-origin"));
    let forwarded =
        text("forwarded").and_then(|line| Some(line.split_once("proto=")?.1.replace('"', "")));
    let said = [text("origin"), own_page, text("x-forwarded-proto"), forwarded];
    match said.into_iter().flatten().find(|word| word.starts_with("http")) {
        Some(word) => word.starts_with("https"),
        None => ["x-forwarded-for", "x-real-ip", "forwarded"]
            .iter()
            .any(|name| headers.contains_key(*name)),
    }
}
