//! Metrics for Prometheus, on a listener of their own.
//!
//! No label comes from a visitor or a vendor, so none can make the series grow.

mod requests;
mod work;

use std::time::Duration;

use anyhow::Result;
use axum::{
    Router,
    extract::State,
    http::{StatusCode, header::CONTENT_TYPE},
    response::{IntoResponse, Response},
    routing::get,
};
use desk::Desk;
use prometheus::{IntGauge, Registry, TEXT_FORMAT, TextEncoder};

pub use self::requests::RequestMetrics;

/// Well within the ten seconds that Prometheus waits by default.
const DATABASE_PATIENCE: Duration = Duration::from_secs(5);

pub fn router(desk: Desk, requests: RequestMetrics) -> Router {
    Router::new().route("/metrics", get(scrape)).with_state((desk, requests))
}

async fn scrape(State((desk, requests)): State<(Desk, RequestMetrics)>) -> Response {
    match gather(&desk, &requests).await {
        Ok(text) => ([(CONTENT_TYPE, TEXT_FORMAT)], text).into_response(),
        Err(error) => {
            tracing::error!("cannot gather the metrics: {error:#}");
            StatusCode::INTERNAL_SERVER_ERROR.into_response()
        }
    }
}

/// In a new registry each time, so that a removed connection leaves no series behind.
async fn gather(desk: &Desk, requests: &RequestMetrics) -> Result<String> {
    let registry = Registry::new();
    requests.add_to(&registry)?;
    work::add_vendor_calls(desk, &registry)?;

    let is_up = IntGauge::new("desk_database_up", "Whether the database answered this scrape.")?;
    match tokio::time::timeout(DATABASE_PATIENCE, work::Stored::read(desk)).await {
        Ok(Ok(stored)) => {
            stored.add_to(&registry)?;
            is_up.set(1);
        }
        Ok(Err(error)) => tracing::warn!("cannot read the metrics: {error}"),
        Err(_) => tracing::warn!("cannot read the metrics: the database does not answer"),
    }
    registry.register(Box::new(is_up))?;
    Ok(TextEncoder::new().encode_to_string(&registry.gather())?)
}
