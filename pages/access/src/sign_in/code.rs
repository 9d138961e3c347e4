//! The second step of signing in.

use access::{AccessProblem, Challenge};
use platform_pages::{prelude::*, web::submit_as_guest};

pub(super) const CHALLENGE_KEY: &str = "challenge";
const FEW_RECOVERY_CODES: usize = 3;

#[page(LOGIN_CODE)]
async fn code_page(request: Request) -> Result<Page> {
    let next = request.query_text("next");
    let login = urls::login_then(&next);
    if request.recall::<Challenge>(CHALLENGE_KEY).await?.is_none() {
        return Ok(Page::Moved(login));
    }
    let body = view! {
        <FormCard title=t!("code-title") intro=t!("code-intro")>
            <Form action=AnswerChallenge::PATH hidden=vec![("next", next)]>
                <TextField name=AnswerChallenge::CODE label=t!("app-code") hint=t!("code-hint") autocomplete="one-time-code" is_first=true />
                <button class="button primary wide">{t!("sign-in")}</button>
                <a class="button quiet wide" href=login>{t!("code-start-again")}</a>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("code-title"), body))
}

#[action]
async fn answer_challenge(#[secret] code: String, #[optional] next: String) -> Submitted {
    let draft = Draft::posted(urls::then(urls::LOGIN_CODE, &next));
    submit_as_guest(draft, async |request| {
        let desk = &request.site.desk;
        let answered = match request.recall(CHALLENGE_KEY).await? {
            Some(challenge) => {
                desk.access.answer_challenge(&challenge, &code, request.address).await
            }
            None => Err(Error::refused(AccessProblem::SignInExpired)),
        };
        if let Err(expired) = &answered
            && expired.is(AccessProblem::SignInExpired)
        {
            request.forget(CHALLENGE_KEY).await?;
            return Ok(Next::Page(urls::login_then(&next), Some(Notice::failed(expired))));
        }
        let actor = answered?;
        request.forget(CHALLENGE_KEY).await?;
        request.start_session(&actor).await?;
        let left = desk.access.recovery_codes_left(&actor).await?;
        let warning = (left <= FEW_RECOVERY_CODES).then(|| {
            Notice::new(Tone::Warning, t!("recovery-left", count = left)).detail(t!("recovery-few"))
        });
        Ok(Next::Page(next, warning))
    })
    .await
}
