//! The one way in which a form is handled: act once, leave the outcome in the session, redirect.

use axum::http::{HeaderName, HeaderValue, header::LOCATION};
use platform::Result;
use serde::{Deserialize, Serialize};
use wording::{Notice, Tone, t};

use super::{Draft, Request, Visit};
use crate::prelude::{ServerFnError, expect_context};

/// The address to go to next. An island reads it as JSON; a browser is redirected there.
pub type Submitted = std::result::Result<String, ServerFnError>;

#[derive(Clone, Serialize, Deserialize)]
pub enum Next {
    Page(String, Option<Notice>),
    /// The form again, or its next step.
    Form(Draft),
    /// To sign in, and then back to the form.
    SignIn(Draft),
}

impl Next {
    pub fn to(url: impl Into<String>) -> Self {
        Self::Page(url.into(), None)
    }

    pub fn done(url: impl Into<String>, message: String) -> Self {
        Self::Page(url.into(), Some(Notice::new(Tone::Good, message)))
    }

    /// Puts what the next page shows into the session, and returns its address.
    pub async fn leave_for(self, request: &Request) -> String {
        let (url, draft, notices) = match self {
            Self::Page(url, notice) => (url, None, Vec::from_iter(notice)),
            Self::Form(draft) if draft.is_a_form() => (draft.url.clone(), Some(draft), Vec::new()),
            // A lone button has no form to show a failure in.
            Self::Form(draft) => (draft.url, None, draft.notices),
            Self::SignIn(draft) => (
                urls::login_then(&draft.url),
                Some(draft).filter(Draft::is_a_form),
                vec![Notice::new(Tone::Warning, t!("notice-signed-out"))],
            ),
        };
        let stored = async {
            if let Some(draft) = draft {
                request.leave_draft(draft).await?;
            }
            if notices.is_empty() { Ok(()) } else { request.leave_notices(notices).await }
        };
        if let Err(error) = stored.await {
            tracing::error!("{error}");
        }
        urls::local(&url).to_owned()
    }
}

impl Request {
    /// Adds a header to an action's reply.
    pub(crate) fn reply_with(&self, name: HeaderName, value: HeaderValue) {
        self.posted.reply_headers().append(name, value);
    }

    /// Gives a form that comes back all that it must carry to its next sending.
    pub(super) async fn completed(&self, next: Next) -> Next {
        let complete = async |mut draft: Draft| {
            draft.seen.clone_from(&self.posted.seen);
            let draft = self.posted.lost.iter().fold(draft, |draft, name| draft.having_lost(name));
            self.hold_secrets(draft).await.at_its_own_address()
        };
        match next {
            Next::Form(draft) => Next::Form(complete(draft).await),
            Next::SignIn(draft) => Next::SignIn(complete(draft).await),
            page => page,
        }
    }
}

/// Runs `act` for a signed-in person. If it fails, the form comes back as `draft` has it. If the
/// session has expired, the form comes back after signing in. A second click does not run it.
pub async fn submit<F>(draft: Draft, act: impl FnOnce(Visit) -> F) -> Submitted
where
    F: Future<Output = Result<Next>>,
{
    let kept = draft.clone();
    submit_as_guest(draft, |request| async move {
        match Visit::of(&request).await? {
            Some(visit) if request.posted.lost.is_empty() => act(visit).await,
            Some(_) => Ok(Next::Form(kept)),
            None => Ok(Next::SignIn(kept)),
        }
    })
    .await
}

pub async fn submit_as_guest<F>(draft: Draft, act: impl FnOnce(Request) -> F) -> Submitted
where
    F: Future<Output = Result<Next>>,
{
    let request = expect_context::<Request>();
    let (form, acted) = (draft.clone(), Box::pin(act(request.clone())));
    let next = async { acted.await.unwrap_or_else(|error| Next::Form(draft.failed(&error))) };
    let url = request.once(form, next).await;
    if !request.wants_json {
        request.reply_with(LOCATION, HeaderValue::from_str(&url)?);
    }
    Ok(url)
}
