//! Where the links to bill files lead.

use axum::{
    extract::{Path, State},
    http::{
        StatusCode,
        header::{CONTENT_DISPOSITION, CONTENT_TYPE},
    },
    response::{IntoResponse, Response},
};

use crate::state::Shared;

pub async fn serve_file(State(shared): State<Shared>, Path(name): Path<String>) -> Response {
    let now = shared.now();
    let state = shared.lock();
    let Some(file) = state.files.on_offer(&name, now) else {
        return (StatusCode::FORBIDDEN, "This link is unknown or has expired.").into_response();
    };
    let media_type =
        if name.ends_with(".zip") { "application/zip" } else { "text/csv; charset=utf-8" };
    let headers = [(CONTENT_TYPE, media_type), (CONTENT_DISPOSITION, "attachment")];
    match file.write(&state.books, &state.bills) {
        Ok(bytes) => (headers, bytes).into_response(),
        Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
    }
}
