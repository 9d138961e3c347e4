#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use axum::{Router, response::Redirect, routing::any};

#[tokio::test]
async fn a_name_is_resolved_and_a_redirect_is_not_followed() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let port = listener.local_addr().unwrap().port();
    let routes = Router::new()
        .route("/moved", any(async || Redirect::temporary("/here")))
        .route("/here", any(async || "followed"));
    tokio::spawn(axum::serve(listener, routes).into_future());

    let client = egress::client().build().unwrap();
    for (path, status) in [("here", 200), ("moved", 307)] {
        let reply = client.post(format!("http://localhost:{port}/{path}")).send().await.unwrap();
        assert_eq!(reply.status(), status);
    }
}
