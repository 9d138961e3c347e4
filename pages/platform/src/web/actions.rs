//! Serves the server functions.

use std::sync::Arc;

use axum::{
    body::{Body, Bytes, to_bytes},
    extract::{FromRequest, Request as HttpRequest},
    http::{StatusCode, header},
    response::{IntoResponse, Response},
    routing::{MethodRouter, post},
};
use leptos::{reactive::computed::ScopedFuture, server_fn::axum::handle_server_fn};
use serde::de::DeserializeOwned;
use urls::path_of;
use wording::t;

use super::{Page, Request, Site, guest_frame, once::to_the_end, posted::Posted, respond};
use crate::{prelude::*, ui::ErrorPage};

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
        let (http, answering) = (HttpRequest::from_parts(parts, body), request.clone());
        let mut reply = to_the_end(request.language.over(async move {
            let answer = async {
                answering.provide();
                handle_server_fn(http).await
            };
            let owner = Owner::new();
            owner.with(|| ScopedFuture::new(answer)).await
        }))
        .await;
        if reply.headers().contains_key(FAILED) {
            return unreadable(request, reply).await;
        }
        reply.headers_mut().extend(request.posted.reply_headers().drain());
        if reply.headers().contains_key(header::LOCATION) {
            *reply.status_mut() = StatusCode::SEE_OTHER;
        }
        reply
    })
}

/// `#[action]` reads each `#[form]` with this.
pub fn posted_form<T: DeserializeOwned>() -> std::result::Result<T, ServerFnError> {
    Ok(serde_urlencoded::from_str(&expect_context::<Request>().posted.body)?)
}

async fn unpacked(request: Request, body: &[u8]) -> (Request, Body) {
    let mut fields: Vec<(String, String)> = serde_urlencoded::from_bytes(body).unwrap_or_default();
    let as_sent = Vec::from_iter(fields.iter().map(|(name, text)| (&**name, text.as_bytes())));
    let mut posted = Posted::to(path_of(&request.url), &as_sent);
    posted.lost = request.restore_secrets(&mut fields).await;
    let body = serde_urlencoded::to_string(fields).unwrap_or_default();
    posted.body.clone_from(&body);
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
        let body = view! { <ErrorPage title=t!("error-title-form") message /> };
        let page = Page::new(t!("error-title-form"), guest_frame(Vec::new(), body));
        Ok((StatusCode::BAD_REQUEST, page))
    })
    .await
}
