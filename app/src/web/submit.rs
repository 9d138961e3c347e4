//! The one way in which a form is handled: act, leave the outcome in the session, redirect.

use axum::{
    extract::Request as HttpRequest,
    http::{HeaderValue, StatusCode, header::LOCATION},
    routing::{MethodRouter, post},
};
use desk::Result;
use leptos::prelude::{ServerFnError, expect_context};
use leptos_axum::{ResponseOptions, handle_server_fns_with_context};

use super::{Draft, Notice, Request, Site, Tone, Visit};
use crate::{text::t, urls};

/// The address to go to next. An island reads it as JSON; a browser is redirected there.
pub type Submitted = std::result::Result<String, ServerFnError>;

pub enum Next {
    Page(String, Option<Notice>),
    /// The form again, or its next step.
    Form(Draft),
}

impl Next {
    pub fn to(url: impl Into<String>) -> Self {
        Self::Page(url.into(), None)
    }

    pub fn done(url: impl Into<String>, message: String) -> Self {
        Self::Page(url.into(), Some(Notice::new(Tone::Good, message)))
    }

    pub(super) fn sign_in_then(url: &str) -> Self {
        Self::Page(urls::login_then(url), Some(Notice::new(Tone::Warning, t!("notice-signed-out"))))
    }

    /// Puts what the next page shows into the session, and returns its address.
    pub async fn leave_for(self, request: &Request) -> String {
        let (url, stored) = match self {
            Self::Page(url, None) => (url, Ok(())),
            Self::Page(url, Some(notice)) => (url, request.leave_notices(vec![notice]).await),
            Self::Form(draft) if draft.is_a_form() => {
                (draft.url.clone(), request.leave_draft(draft).await)
            }
            // A lone button has no form to show a failure in.
            Self::Form(draft) => (draft.url, request.leave_notices(draft.notices).await),
        };
        if let Err(error) = stored {
            tracing::error!("{error}");
        }
        urls::local(&url).to_owned()
    }
}

/// Serves the server functions.
pub fn actions() -> MethodRouter<Site> {
    post(|request: Request, http: HttpRequest| {
        handle_server_fns_with_context(move || request.provide(), http)
    })
}

/// Runs `act` for a signed-in person. If it fails, the form comes back as `draft` has it. If the
/// session has expired, the form comes back after signing in.
pub async fn submit<F>(draft: Draft, act: impl FnOnce(Visit) -> F) -> Submitted
where
    F: Future<Output = Result<Next>>,
{
    let kept = draft.clone();
    submit_as_guest(draft, |request| async move {
        if let Some(visit) = Visit::of(&request).await? {
            return act(visit).await;
        }
        let next = Next::sign_in_then(&kept.url);
        if kept.is_a_form() {
            request.leave_draft(kept).await?;
        }
        Ok(next)
    })
    .await
}

pub async fn submit_as_guest<F>(draft: Draft, act: impl FnOnce(Request) -> F) -> Submitted
where
    F: Future<Output = Result<Next>>,
{
    let (request, response) = (expect_context::<Request>(), expect_context::<ResponseOptions>());
    let next = act(request.clone()).await.unwrap_or_else(|error| Next::Form(draft.failed(&error)));
    let url = next.leave_for(&request).await;
    if !request.wants_json {
        response.set_status(StatusCode::SEE_OTHER);
        response.insert_header(LOCATION, HeaderValue::from_str(&url)?);
    }
    Ok(url)
}
