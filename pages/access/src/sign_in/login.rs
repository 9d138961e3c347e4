use access::Entrance;
use platform_pages::{prelude::*, web::submit_as_guest};

use super::code::CHALLENGE_KEY;

#[page(LOGIN)]
async fn login_page(request: Request) -> Result<Page> {
    let next: String = request.query("next").unwrap_or_default();
    if request.actor().await?.is_some() {
        return Ok(Page::Moved(next));
    }
    let setup = request.site.desk.access.needs_setup().await?.then(|| {
        Notice::new(Tone::Neutral, t!("login-needs-setup")).detail(t!("login-needs-setup-detail"))
    });
    let has_name = Draft::current().value("username").is_some_and(|name| !name.is_empty());
    let single_sign_on = request.site.provider.is_some().then(|| {
        view! { <a class="button wide" href=urls::then(urls::SINGLE_SIGN_ON, &next)>{t!("sso-sign-in")}</a> }
    });
    let body = view! {
        <FormCard title=t!("sign-in")>
            <Notices notices=Vec::from_iter(setup) />
            <Form action=Login::PATH hidden=vec![("next", next)]>
                <TextField name=Login::USERNAME label=t!("username") autocomplete="username" is_first=!has_name />
                <TextField name=Login::PASSWORD label=t!("password") kind="password"
                    autocomplete="current-password" is_first=has_name />
                <button class="button primary wide">{t!("sign-in")}</button>
            </Form>
            {single_sign_on}
            <p class="muted">{t!("login-forgotten")}</p>
        </FormCard>
    };
    Ok(Page::new(t!("sign-in"), body))
}

#[action("")]
async fn login(#[field] username: String, password: String, #[optional] next: String) -> Submitted {
    let draft = Draft::posted(urls::login_then(&next));
    submit_as_guest(draft, async |request| {
        let entrance =
            request.site.desk.access.sign_in(&username, password.into(), request.address).await?;
        enter(&request, entrance, &next).await
    })
    .await
}

pub(super) async fn enter(request: &Request, entrance: Entrance, next: &str) -> Result<Next> {
    match entrance {
        Entrance::In(actor) => {
            request.forget(CHALLENGE_KEY).await?;
            request.start_session(&actor).await?;
            // Or the page that comes next would ask for the password that they have just typed.
            if actor.lacks_second_factor() {
                request.note_confirmation(&actor).await?;
            }
            Ok(Next::to(next))
        }
        Entrance::NeedsCode(challenge) => {
            request.renew_session().await?;
            request.remember(CHALLENGE_KEY, challenge).await?;
            Ok(Next::to(urls::then(urls::LOGIN_CODE, next)))
        }
    }
}

#[action]
pub async fn sign_out() -> Submitted {
    submit_as_guest(Draft::posted(urls::HOME), async |request| {
        request.end_session().await?;
        Ok(Next::to(urls::LOGIN))
    })
    .await
}
