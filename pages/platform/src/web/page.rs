//! Renders a page's function inside the frame, or an error in its place.

use std::sync::Arc;

use axum::{
    http::{StatusCode, header::CONTENT_SECURITY_POLICY},
    response::{Html, IntoResponse, Redirect, Response},
};
use hydration_context::SsrSharedContext;
use leptos::{nonce::Nonce, reactive::computed::ScopedFuture};
use platform::{Error, Result};
use wording::{Notice, explain, t};

use super::{Download, Request, lag::Opening};
use crate::{
    prelude::*,
    ui::{Document, ErrorPage, GuestFrame},
};

pub enum Page {
    Shown {
        title: String,
        body: AnyView,
    },
    Moved(String),
    /// To another site, whose address came from no request.
    Away(String),
    File(Download),
}

impl Page {
    pub fn new(title: String, body: impl IntoView) -> Self {
        Self::Shown { title, body: rendered(body) }
    }
}

pub fn guest_frame(notices: Vec<Notice>, body: AnyView) -> AnyView {
    view! { <GuestFrame notices>{body}</GuestFrame> }
}

pub async fn framed(
    request: &Request,
    load: impl Future<Output = Result<Page>>,
    frame: impl FnOnce(Vec<Notice>, AnyView) -> AnyView,
) -> Result<(StatusCode, Page)> {
    let (draft, opening) = (request.take_draft().await?, Opening::of(request));
    if let Some(draft) = draft.clone() {
        provide_context(draft);
    }
    let load = Box::pin(load);
    let loaded = match &opening {
        Some(opening) => opening.glance.over(load).await,
        None => load.await,
    };
    let mut notices = Vec::new();
    if let Some(draft) = draft {
        if loaded.is_err() {
            notices.clone_from(&draft.notices);
        }
        // The form may be missing for now, so what was typed waits for the next try.
        if matches!(loaded, Err(Error::Vendor(_) | Error::Internal(_)))
            || opening.as_ref().is_some_and(|opening| opening.glance.lag().has_gaps)
        {
            request.leave_draft(draft).await?;
        }
    }
    let (status, title, body) = match loaded {
        Ok(Page::Shown { title, body }) => (StatusCode::OK, title, body),
        Ok(unframed) => return Ok((StatusCode::OK, unframed)),
        Err(error) => error_page(error),
    };
    notices.extend(request.take_notices().await?);
    let lag = opening.and_then(|opening| opening.notice(request));
    Ok((status, Page::Shown { title, body: frame(notices, view! { {lag} {body} }) }))
}

/// Its status, title and body.
fn error_page(error: Error) -> (StatusCode, String, AnyView) {
    let (status, title) = match &error {
        Error::NotFound(_) => (StatusCode::NOT_FOUND, t!("error-title-not-found")),
        Error::Forbidden(_) => (StatusCode::FORBIDDEN, t!("error-title-forbidden")),
        Error::Invalid(_) | Error::Refused(_) => (StatusCode::BAD_REQUEST, t!("error-title")),
        Error::Vendor(_) => (StatusCode::BAD_GATEWAY, t!("error-title")),
        Error::Internal(cause) => {
            tracing::error!("{cause:#}");
            let status = error.outage().map(|_| StatusCode::SERVICE_UNAVAILABLE);
            (status.unwrap_or(StatusCode::INTERNAL_SERVER_ERROR), t!("error-title"))
        }
    };
    let body = view! { <ErrorPage title=title.clone() message=explain(&error) /> };
    (status, title, body.into_any())
}

pub async fn respond(
    request: Request,
    load: impl Future<Output = Result<(StatusCode, Page)>>,
) -> Response {
    let owner = Owner::new_root(Some(Arc::new(SsrSharedContext::new_islands())));
    // Left as the thread's owner, it would be inherited by other people's requests.
    owner.clone().unset();
    let language = request.language;
    let rendering = async {
        let nonce = Nonce::new();
        let policy = content_security_policy(&nonce);
        provide_context(nonce);
        request.provide();
        let (status, page) = load.await.unwrap_or_else(|error| {
            let (status, title, body) = error_page(error);
            (status, Page::Shown { title, body: guest_frame(Vec::new(), body) })
        });
        match page {
            Page::Moved(url) => Redirect::to(urls::local(&url)).into_response(),
            Page::Away(url) => Redirect::to(&url).into_response(),
            Page::File(download) => download.into_response(),
            Page::Shown { title, body } => {
                let html = view! { <Document title>{body}</Document> }.to_html();
                (status, [(CONTENT_SECURITY_POLICY, policy)], Html(html)).into_response()
            }
        }
    };
    language.over(owner.with(|| ScopedFuture::new(rendering))).await
}

fn content_security_policy(nonce: &Nonce) -> String {
    format!(
        "default-src 'self'; script-src 'self' 'nonce-{nonce}' 'wasm-unsafe-eval'; \
         object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    )
}
