//! Setting up an authenticator app.

use std::time::Duration;

use access::{AccessProblem, CONFIRMED_FOR_MINUTES, Enrolment};
use jiff::Timestamp;
use platform_pages::prelude::*;
use secrecy::ExposeSecret;

use super::{qr_code, recovery::hand_over_codes};
use crate::sign_in::SignOut;

const ENROLMENT_KEY: &str = "enrolment";
const OFFERED_UNTIL_KEY: &str = "enrolment_until";
/// Then another is shown, in case someone else has looked at this one in the meantime.
const OFFERED_FOR: Duration = Duration::from_mins(20);

#[page(MY_SECOND_FACTOR)]
async fn second_factor_page(visit: Visit) -> Result<Page> {
    let (title, first_intro) = if visit.actor.is_of_provider() {
        (t!("confirming-app-title"), t!("confirming-app-intro"))
    } else {
        (t!("second-factor-title"), t!("second-factor-intro"))
    };
    let intro = if visit.actor.has_second_factor() {
        t!("second-factor-replace-intro")
    } else {
        first_intro
    };
    let Visit { actor, request, .. } = &visit;
    let next = request.query("next").unwrap_or_else(|| urls::MY_ACCOUNT.to_owned());
    // No key is made until then, or a copy of the session could read the one that they go on to scan.
    let is_provider_next =
        actor.is_of_provider() && !actor.has_second_factor() && !actor.may_set_up_second_factor();
    let form = if is_provider_next { provider_first(request) } else { form(&visit, next).await? };
    let body = view! { <FormCard title=title.clone() intro>{form}</FormCard> };
    Ok(Page::new(title, body))
}

fn provider_first(request: &Request) -> AnyView {
    let at_provider = urls::confirm_at_provider(&request.url);
    view! {
        <p>{t!("confirming-app-provider-first", minutes = CONFIRMED_FOR_MINUTES)}</p>
        <FormActions cancel_url=urls::MY_ACCOUNT>
            <a class="button primary" href=at_provider>{t!("confirm-sso")}</a>
        </FormActions>
    }
}

/// All that someone sees while their role needs a second factor and they have none.
#[page(LOGIN_SECOND_FACTOR)]
async fn required_second_factor_page(request: Request) -> Result<Page> {
    let next = request.query_text("next");
    let visit = Visit::of(&request).await?.filter(|visit| visit.actor.lacks_second_factor());
    let Some(visit) = visit else { return Ok(Page::Moved(urls::login_then(&next))) };
    provide_context(visit.clone());
    let form = form(&visit, next).await?;
    let body = view! {
        <FormCard title=t!("second-factor-title") intro=t!("second-factor-required-intro")>
            {form}
            <Form action=SignOut::PATH><button class="button quiet wide">{t!("sign-out")}</button></Form>
        </FormCard>
    };
    Ok(Page::new(t!("second-factor-title"), body))
}

async fn still_offered(request: &Request) -> Result<Option<Enrolment>> {
    let until: Option<Timestamp> = request.recall(OFFERED_UNTIL_KEY).await?;
    let key = request.recall_secret(ENROLMENT_KEY).await?;
    Ok(key.filter(|_| until > Some(request.site.desk.now())).map(|key| Enrolment { key }))
}

/// The same one after a reload or a mistake, since it may have been scanned already.
async fn on_offer(request: &Request) -> Result<Enrolment> {
    if let Some(enrolment) = still_offered(request).await? {
        return Ok(enrolment);
    }
    let enrolment = Enrolment::begin();
    request.remember_secret(ENROLMENT_KEY, &enrolment.key).await?;
    request.remember(OFFERED_UNTIL_KEY, request.site.desk.now() + OFFERED_FOR).await?;
    Ok(enrolment)
}

async fn form(Visit { actor, request, .. }: &Visit, next: String) -> Result<AnyView> {
    let enrolment = on_offer(request).await?;
    let picture = qr_code(enrolment.uri(actor)?.expose_secret(), t!("second-factor-picture"))?;
    let groups = enrolment.key.expose_secret().as_bytes().chunks(4).map(String::from_utf8_lossy);
    let key = Vec::from_iter(groups).join(" ");
    let submit = if actor.lacks_second_factor() {
        view! { <button class="button primary wide">{t!("second-factor-submit")}</button> }
    } else {
        view! {
            <FormActions cancel_url=urls::MY_ACCOUNT>
                <button class="button primary">{t!("second-factor-submit")}</button>
            </FormActions>
        }
    };
    let needs_confirming = !actor.may_set_up_second_factor();
    let form = view! {
        <Form action=SetUpSecondFactor::PATH hidden=vec![("next", next)]>
            <p>{t!("second-factor-scan")}</p>
            {picture}
            <div class="field">
                <p class="hint">{t!("second-factor-type-key")}</p>
                <pre id="key" class="secret">{key}</pre>
            </div>
            <TextField name=SetUpSecondFactor::CODE label=t!("app-code") hint=t!("second-factor-code-hint")
                autocomplete="one-time-code" inputmode="numeric" />
            {needs_confirming.then(|| view! { <Confirm /> })}
            {submit}
        </Form>
    };
    Ok(form.into_any())
}

#[action]
async fn set_up_second_factor(
    #[secret] code: String,
    #[optional] next: String,
    #[secret(optional)] proof: String,
) -> Submitted {
    let draft = Draft::posted(urls::MY_SECOND_FACTOR);
    submit(draft.clone(), async |visit| {
        let draft = if visit.actor.lacks_second_factor() {
            draft.moved_to(urls::then(urls::LOGIN_SECOND_FACTOR, &next))
        } else if next != urls::MY_ACCOUNT {
            draft.moved_to(urls::then(urls::MY_SECOND_FACTOR, &next))
        } else {
            draft
        };
        let outcome = set_up(visit, &code, next, proof).await;
        Ok(outcome.unwrap_or_else(|error| Next::Form(draft.failed(&error))))
    })
    .await
}

async fn set_up(visit: Visit, code: &str, next: String, proof: String) -> Result<Next> {
    let Visit { desk, actor, request } = visit.confirmed_by(proof).await?;
    let enrolment = still_offered(&request).await?;
    let enrolment =
        enrolment.ok_or(Error::invalid(SetUpSecondFactor::CODE, AccessProblem::CodeNotAccepted))?;
    let codes =
        desk.access.set_up_second_factor(&actor, &enrolment, code, &request.session_id()).await?;
    request.forget(ENROLMENT_KEY).await?;
    // The code that they have just typed is spent, and the form that sent them here wants one.
    if !actor.is_confirmed() {
        request.note_confirmation(&actor).await?;
    }
    hand_over_codes(&codes, next, &actor, &request).await
}
