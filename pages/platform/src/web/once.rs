//! A form is acted on once, however often its button is clicked. Each click gets that one answer.

use std::time::Duration;

use anyhow::Context;
use jiff::Timestamp;
use platform::{
    Result,
    submissions::{Submission, Turn},
};
use secrecy::ExposeSecret;
use serde::{Deserialize, Serialize};
use tracing::Instrument;
use wording::{Notice, Tone, request_id, t, with_request_id};

use super::{Draft, Next, Request};

/// Within the time that a request is usually given.
const PATIENCE: Duration = Duration::from_secs(45);
const PAUSE: Duration = Duration::from_millis(50);
/// How long the cookie from before a form that renewed the session is good for that same form.
const RENEWAL_GRACE: Duration = Duration::from_mins(1);

#[derive(Serialize, Deserialize)]
struct Answer {
    next: Next,
    user_id: Option<i64>,
    renewal: Option<Renewal>,
}

/// A browser drops the first click's reply when the second is made, and the new cookie with it.
#[derive(Serialize, Deserialize)]
struct Renewal {
    from: String,
    to: String,
    at: Timestamp,
}

/// Also if the browser hangs up, as a second click makes it do.
pub(super) async fn to_the_end<T: Send + 'static>(
    work: impl Future<Output = T> + Send + 'static,
) -> T {
    let work = with_request_id(request_id().unwrap_or_default(), Box::pin(work));
    let ended = tokio::spawn(work.in_current_span()).await;
    ended.unwrap_or_else(|failure| std::panic::resume_unwind(failure.into_panic()))
}

impl Request {
    /// Returns the address to go to. `draft` is the form, for when it is not acted on.
    pub(super) async fn once(&self, draft: Draft, act: impl Future<Output = Next>) -> String {
        let act = async { self.completed(Box::pin(act).await).await };
        let Some(submission) = &self.posted.submission else {
            return self.lead_on(act.await, &draft).await;
        };
        let unsent = |why| self.completed(Next::Form(draft.clone().noting(why)));
        let next = match self.wait_for_turn(submission).await {
            Ok(Turn::First) => {
                let user_id = self.user_id().await.unwrap_or_default();
                let next = act.await;
                // A form that signs someone in is theirs from then on.
                let user_id = user_id.or(self.user_id().await.unwrap_or_default());
                let url = self.lead_on(next.clone(), &draft).await;
                if let Err(error) = self.record(submission, next, user_id).await {
                    tracing::error!("cannot keep a form's answer: {error}");
                }
                return url;
            }
            Ok(Turn::Answered(answer)) => match self.repeat(answer.expose_secret()).await {
                Ok(Some(next)) => next,
                Ok(None) => act.await,
                Err(error) => unsent(Notice::failed(&error)).await,
            },
            Ok(Turn::Unanswered) => {
                let notice = Notice::new(Tone::Warning, t!("notice-sent-before"));
                unsent(notice.detail(t!("notice-maybe-changed-advice"))).await
            }
            Err(error) => unsent(Notice::failed(&error)).await,
        };
        self.lead_on(next, &draft).await
    }

    async fn lead_on(&self, next: Next, sent: &Draft) -> String {
        if matches!(next, Next::Page(..))
            && sent.is_a_form()
            && let Err(error) = self.drop_draft(&sent.url).await
        {
            tracing::error!("{error}");
        }
        next.leave_for(self).await
    }

    async fn wait_for_turn(&self, submission: &Submission) -> Result<Turn> {
        let deadline = tokio::time::Instant::now() + PATIENCE;
        loop {
            match self.site.desk.take_turn(submission).await? {
                Turn::Unanswered if tokio::time::Instant::now() < deadline => {
                    tokio::time::sleep(PAUSE).await
                }
                turn => return Ok(turn),
            }
        }
    }

    /// `None` if the answer was for someone else.
    async fn repeat(&self, answer: &str) -> Result<Option<Next>> {
        let Answer { next, user_id, renewal } =
            serde_json::from_str(answer).ok().context("a form's answer cannot be read")?;
        self.reload_session().await?;
        if let Some(Renewal { from, to, at }) = renewal {
            if from == self.presented_session && self.site.desk.now() < at + RENEWAL_GRACE {
                return Ok(self.continue_session(&to).await?.then_some(next));
            }
            if to == self.presented_session {
                return Ok(Some(next));
            }
        }
        Ok((user_id.is_some() && user_id == self.user_id().await?).then_some(next))
    }

    async fn record(
        &self,
        submission: &Submission,
        next: Next,
        user_id: Option<i64>,
    ) -> Result<()> {
        // Now, since the reply may never be made, and the next click reads what this one left.
        let saved = self.save_session().await;
        let renewal = self.posted.has_renewed_session().then(|| Renewal {
            from: self.presented_session.clone(),
            to: self.session_id(),
            at: self.site.desk.now(),
        });
        // A stranger's form has done nothing unless it let them in, and anyone can send one.
        let is_kept = user_id.is_some() || renewal.is_some();
        let answer = serde_json::to_string(&Answer { next, user_id, renewal })
            .context("cannot encode a form's answer")?;
        self.site.desk.end_turn(submission, is_kept.then(|| answer.into())).await.and(saved)
    }
}
