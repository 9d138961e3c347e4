//! Gives each request an id, a line in the log and a count.
//!
//! Only the route's pattern is kept. A path or a query can hold a token, or what someone searched for.

use std::{net::IpAddr, time::Instant};

use axum::{
    Extension,
    extract::{MatchedPath, Request, State},
    http::HeaderValue,
    middleware::Next,
    response::Response,
};
use platform_pages::web::ClientAddress;
use tracing::Instrument;

use crate::metrics::RequestMetrics;

const ID_HEADER: &str = "x-request-id";
const ID_CHARS: usize = 16;
const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
const PROBES: [&str; 2] = ["/healthz", "/readyz"];
/// nginx's code for a visitor who left before the answer.
const CLIENT_LEFT: u16 = 499;

/// Is recorded when dropped, so that a request whose visitor has left is too.
struct Observed {
    id: String,
    method: &'static str,
    route: Option<MatchedPath>,
    client: IpAddr,
    status: u16,
    began_at: Instant,
    metrics: RequestMetrics,
}

pub async fn observe(
    State(metrics): State<RequestMetrics>,
    Extension(ClientAddress(client)): Extension<ClientAddress>,
    request: Request,
    next: Next,
) -> Response {
    // Never the caller's own, with which they could pass their requests off as someone else's.
    let id = platform::random_token()[..ID_CHARS].to_owned();
    let mut observed = Observed {
        id: id.clone(),
        method: METHODS.into_iter().find(|known| request.method() == known).unwrap_or("other"),
        route: request.extensions().get().cloned(),
        client,
        status: CLIENT_LEFT,
        began_at: Instant::now(),
        metrics,
    };
    // At this level, so that no filter keeps an error and drops its id.
    let span = tracing::error_span!("request", request_id = id);
    let mut response = wording::with_request_id(id, next.run(request)).instrument(span).await;
    observed.status = response.status().as_u16();
    if let Ok(id) = HeaderValue::from_str(&observed.id) {
        response.headers_mut().insert(ID_HEADER, id);
    }
    response
}

impl Drop for Observed {
    fn drop(&mut self) {
        let Self { method, status, client, .. } = *self;
        let route = self.route.as_ref().map_or("unmatched", MatchedPath::as_str);
        let taken = self.began_at.elapsed();
        self.metrics.count(method, route, status, taken);
        if status != 200 || !PROBES.contains(&route) {
            let duration_ms = u64::try_from(taken.as_millis()).unwrap_or(u64::MAX);
            tracing::info!(target: "requests", request_id = self.id, method, route, status, duration_ms, %client, "request");
        }
    }
}
