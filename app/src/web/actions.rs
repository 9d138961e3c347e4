//! Serves the server functions.

use std::sync::Arc;

use axum::{
    body::{Body, Bytes, to_bytes},
    extract::{FromRequest, Request as HttpRequest},
    http::{StatusCode, header},
    response::{IntoResponse, Response},
    routing::{MethodRouter, post},
};
use leptos::prelude::*;
use leptos_axum::handle_server_fns_with_context;

use super::{
    Page, Request, Site,
    once::to_the_end,
    page::{guest_frame, respond},
    posted::Posted,
};
use crate::{text::t, ui::ErrorPage, urls::path_of};

/// The header by which Leptos says that a server function failed. Ours only do so on their arguments.
const FAILED: &str = "serverfnerror";

pub fn actions() -> MethodRouter<Site> {
    post(|request: Request, http: HttpRequest| async {
        let (mut parts, body) = http.into_parts();
        let body = match Bytes::from_request(HttpRequest::new(body), &()).await {
            Ok(body) => body,
            Err(refusal) => return refusal.into_response(),
        };
        let (request, body) = unpacked(request, &body).await;
        // Or Leptos would send the browser back to the form, with the error in the address.
        parts.headers.remove(header::ACCEPT);
        parts.headers.remove(header::REFERER);
        let (http, context) = (HttpRequest::from_parts(parts, body), request.clone());
        let reply = to_the_end(async move {
            handle_server_fns_with_context(move || context.provide(), http).await.into_response()
        })
        .await;
        if reply.headers().contains_key(FAILED) { unreadable(request, reply).await } else { reply }
    })
}

async fn unpacked(request: Request, body: &[u8]) -> (Request, Body) {
    let mut fields: Vec<(String, String)> = serde_urlencoded::from_bytes(body).unwrap_or_default();
    let as_sent = Vec::from_iter(fields.iter().map(|(name, text)| (&**name, text.as_bytes())));
    let mut posted = Posted::to(path_of(&request.url), &as_sent);
    posted.lost = request.restore_secrets(&mut fields).await;
    let body = serde_urlencoded::to_string(fields).unwrap_or_default();
    (Request { posted: Arc::new(posted), ..request }, body.into())
}

async fn unreadable(request: Request, reply: Response) -> Response {
    let complaint = to_bytes(reply.into_body(), usize::MAX).await.unwrap_or_default();
    let complaint = String::from_utf8_lossy(&complaint);
    let missing =
        complaint.split_once("missing field `").and_then(|(_, rest)| rest.split_once('`'));
    respond(request, async {
        let message = match missing {
            Some((field, _)) => t!("error-field-missing", field = field),
            None => t!("error-form-unreadable"),
        };
        let body = view! { <ErrorPage title=t!("error-title-form") message /> }.into_any();
        let page = Page::new(t!("error-title-form"), guest_frame(Vec::new(), body));
        Ok((StatusCode::BAD_REQUEST, page))
    })
    .await
}
