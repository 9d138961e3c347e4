use axum::{Router, extract::State, http::StatusCode, routing::get};
use desk::Desk;

pub const PATHS: [&str; 2] = [ALIVE, READY];
const ALIVE: &str = "/healthz";
const READY: &str = "/readyz";

pub fn router(desk: Desk) -> Router {
    Router::new().route(ALIVE, get(async || "ok\n")).route(READY, get(check_ready)).with_state(desk)
}

/// The vendor is left out: with the vendor down, the desk still serves its mirror.
async fn check_ready(State(desk): State<Desk>) -> (StatusCode, &'static str) {
    if desk.is_ready().await {
        (StatusCode::OK, "ok\n")
    } else {
        (StatusCode::SERVICE_UNAVAILABLE, "the database does not answer\n")
    }
}
