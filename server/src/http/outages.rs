//! A form's outcome waits in the session, so when the session's own storage fails, nothing else can
//! say why.

use std::cell::Cell;

use axum::{
    extract::Request,
    http::StatusCode,
    middleware::Next,
    response::{IntoResponse, Response},
};
use platform::{Error, Outage};

tokio::task_local! {
    /// tower-sessions passes on only the text of a store's error, or a blank page.
    static NOTED: Cell<Option<Outage>>;
}

pub fn note(error: &Error) {
    let _ = NOTED.try_with(|noted| noted.set(noted.get().or(error.outage())));
}

pub async fn explain(request: Request, next: Next) -> Response {
    let headers = request.headers().clone();
    let answer = async {
        let reply = next.run(request).await;
        NOTED.with(Cell::get).map_or(reply, |outage| {
            (StatusCode::SERVICE_UNAVAILABLE, platform_pages::web::explain_outage(outage, &headers))
                .into_response()
        })
    };
    NOTED.scope(Cell::default(), answer).await
}
