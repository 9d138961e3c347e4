//! To the provider and back. Both are links, since the page's policy keeps forms on this site.

use access::{Vouched, Vouching};
use anyhow::Context;
use identity::{Attempt, Identity, Provider};
use model::Problem;
use platform_pages::prelude::*;
use secrecy::ExposeSecret;

const ATTEMPT_KEY: &str = "sso_attempt";

fn provider_of(request: &Request) -> Result<&Provider> {
    request.site.provider.as_deref().ok_or(Error::NotFound(Problem::NoSuchPage))
}

#[page(SINGLE_SIGN_ON)]
async fn leave_for_provider(request: Request) -> Result<Page> {
    let next = request.query_text("next");
    let is_fresh: bool = request.query("confirm").unwrap_or_default();
    let provider = provider_of(&request)?;
    // Or a link on another site could swap someone's session for another.
    if !is_fresh && request.actor().await?.is_some() {
        return Ok(Page::Moved(next));
    }
    match provider.begin(is_fresh, request.site.desk.now()).await {
        Ok((url, attempt)) => {
            let kept =
                serde_json::to_string(&(attempt, next)).context("cannot keep the attempt")?;
            request.remember_secret(ATTEMPT_KEY, &kept.into()).await?;
            Ok(Page::Away(url))
        }
        Err(error) => Ok(back_to(&request, &next, provider_failed(&error)).await),
    }
}

#[page(SINGLE_SIGN_ON_RETURN)]
async fn return_from_provider(request: Request) -> Result<Page> {
    let provider = provider_of(&request)?;
    let kept = request.recall_secret(ATTEMPT_KEY).await?;
    request.forget(ATTEMPT_KEY).await?;
    let kept = kept.and_then(|kept| serde_json::from_str(kept.expose_secret()).ok());
    let Some((attempt, next)): Option<(Attempt, String)> = kept else {
        return Ok(back_to(&request, urls::HOME, Notice::new(Tone::Bad, t!("sso-stale"))).await);
    };
    let Some(code) = request.query::<String>("code") else {
        tracing::warn!(error = ?request.query_text("error"), "single sign-on was declined");
        return Ok(back_to(&request, &next, Notice::new(Tone::Bad, t!("sso-declined"))).await);
    };
    let (is_confirmation, state) = (attempt.is_fresh, request.query_text("state"));
    let failure = match provider.finish(attempt, &state, &code, request.site.desk.now()).await {
        Ok(identity) => match admit(&request, identity, is_confirmation, &next).await {
            Ok(onward) => return Ok(Page::Moved(onward.leave_for(&request).await)),
            Err(error) => Notice::failed(&error),
        },
        Err(error) => provider_failed(&error),
    };
    Ok(back_to(&request, &next, failure).await)
}

async fn admit(
    request: &Request,
    identity: Identity,
    is_confirmation: bool,
    next: &str,
) -> Result<Next> {
    let Identity { issuer, subject, names, role, has_too_many_groups, is_fresh, may_omit_time } =
        identity;
    if has_too_many_groups {
        tracing::warn!(
            ?names,
            "the provider left out this user's groups, since there are too many; \
             use app roles, or have it send only the groups assigned to the application"
        );
    }
    let vouched =
        Vouched { issuer, subject, names, role, has_too_many_groups, is_fresh, may_omit_time };
    let desk = &request.site.desk;
    let Some(actor) = request.actor().await?.filter(|_| is_confirmation) else {
        request
            .start_session(&desk.access.sign_in_vouched(&vouched, request.address).await?)
            .await?;
        return Ok(Next::to(next));
    };
    match desk.access.confirm_vouched(&actor, &vouched).await? {
        Vouching::Confirmed => request.note_confirmation(&actor).await.map(|()| Next::to(next)),
        Vouching::MaySetUpApp => {
            request.note_vouching(&actor).await?;
            let set_up = match urls::path_of(next) {
                urls::MY_SECOND_FACTOR => next.to_owned(),
                _ => urls::then(urls::MY_SECOND_FACTOR, next),
            };
            Ok(Next::Page(set_up, Some(Notice::new(Tone::Neutral, t!("sso-needs-app")))))
        }
    }
}

fn provider_failed(error: &anyhow::Error) -> Notice {
    tracing::error!(cause = ?format!("{error:#}"), "the single sign-on provider failed");
    Notice::new(Tone::Bad, t!("sso-failed")).detail(t!("sso-failed-detail"))
}

/// The sign-in page passes on whoever is signed in already.
async fn back_to(request: &Request, next: &str, notice: Notice) -> Page {
    Page::Moved(Next::Page(urls::login_then(next), Some(notice)).leave_for(request).await)
}
