//! Bounds on how often one address may ask, and on how long an answer may take to begin.

use std::{
    net::{IpAddr, Ipv6Addr},
    num::NonZeroU32,
    sync::Arc,
    time::Duration,
};

use axum::{
    Extension,
    extract::{Request, State},
    http::{HeaderMap, Method, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use governor::{DefaultKeyedRateLimiter, Quota, clock::Clock};
use platform_pages::web::{ClientAddress, Limit};

use crate::api::ApiError;

/// Each costs a password hash. It is enough for an office that arrives at once behind one address.
const SIGN_INS_A_MINUTE: NonZeroU32 = NonZeroU32::new(30).expect("it is not zero");
const SIGN_IN_POSTS: [&str; 4] = [
    "/login",
    "/actions/answer-challenge",
    "/actions/choose-password",
    "/actions/create-first-admin",
];
/// An export may have to read all of a list from the vendor first.
const EXPORT_PATIENCE: u32 = 10;
const FORGET_EVERY: Duration = Duration::from_secs(10);

pub struct Limits {
    requests: DefaultKeyedRateLimiter<IpAddr>,
    sign_ins: DefaultKeyedRateLimiter<IpAddr>,
    patience: Duration,
}

impl Limits {
    pub fn new(requests_a_minute: NonZeroU32, patience: Duration) -> Self {
        let limiter = |count| DefaultKeyedRateLimiter::keyed(Quota::per_minute(count));
        Self {
            requests: limiter(requests_a_minute),
            sign_ins: limiter(SIGN_INS_A_MINUTE),
            patience,
        }
    }

    /// Keeps the memory that they take in step with the last minute's addresses.
    pub async fn keep_forgetting(self: Arc<Self>) {
        loop {
            tokio::time::sleep(FORGET_EVERY).await;
            for limiter in [&self.requests, &self.sign_ins] {
                limiter.retain_recent();
                limiter.shrink_to_fit();
            }
        }
    }

    fn wait_for(&self, address: IpAddr, request: &Request) -> Option<Duration> {
        // Behind a proxy that names no address it stands for everyone, and one could lock out all.
        if address.is_loopback() {
            return None;
        }
        let path = request.uri().path();
        let is_sign_in = path == urls::SINGLE_SIGN_ON
            || (request.method() == Method::POST && SIGN_IN_POSTS.contains(&path));
        let mut limiters =
            [Some(&self.requests), is_sign_in.then_some(&self.sign_ins)].into_iter().flatten();
        limiters.find_map(|limiter| {
            let refusal = limiter.check_key(&network_of(address)).err()?;
            Some(refusal.wait_time_from(limiter.clock().now()))
        })
    }
}

/// Whoever has one IPv6 address has all of its /64.
fn network_of(address: IpAddr) -> IpAddr {
    match address {
        IpAddr::V4(_) => address,
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
    }
}

pub async fn enforce(
    State(limits): State<Arc<Limits>>,
    Extension(ClientAddress(address)): Extension<ClientAddress>,
    request: Request,
    next: Next,
) -> Response {
    let (is_api, headers) = (request.uri().path().starts_with("/api/"), request.headers().clone());
    let refuse = |status, limit| refusal(status, limit, is_api, &headers);
    if let Some(wait) = limits.wait_for(address, &request) {
        let seconds = wait.as_secs() + 1;
        let reply = refuse(StatusCode::TOO_MANY_REQUESTS, Limit::Rate { seconds });
        return ([(header::RETRY_AFTER, seconds.to_string())], reply).into_response();
    }
    let query = request.uri().query().unwrap_or_default();
    let is_export =
        request.method() == Method::GET && query.split('&').any(|pair| pair.starts_with("export="));
    let patience = limits.patience * if is_export { EXPORT_PATIENCE } else { 1 };
    // What it has begun goes on, as it does when a browser's tab is closed.
    match tokio::time::timeout(patience, next.run(request)).await {
        Err(_) => {
            refuse(StatusCode::SERVICE_UNAVAILABLE, Limit::Time { seconds: patience.as_secs() })
        }
        Ok(reply) if reply.status() == StatusCode::PAYLOAD_TOO_LARGE => {
            refuse(reply.status(), Limit::Size { kibibytes: super::MAX_BODY_BYTES / 1024 })
        }
        Ok(reply) => reply,
    }
}

/// It touches no database, so that it stays quick under any load.
fn refusal(status: StatusCode, limit: Limit, is_api: bool, headers: &HeaderMap) -> Response {
    if is_api {
        return ApiError::new(status, platform_pages::web::explain_limit(limit, &HeaderMap::new()))
            .into_response();
    }
    (status, platform_pages::web::explain_limit(limit, headers)).into_response()
}
