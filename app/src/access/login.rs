use desk::Result;
use leptos::{prelude::*, server_fn::ServerFn};

use crate::{
    text::t,
    ui::{Form, FormCard, Notices, TextField},
    urls,
    web::{Draft, Next, Notice, Page, Request, Submitted, Tone, submit_as_guest},
};

pub async fn login(request: Request) -> Result<Page> {
    let next: String = request.query("next").unwrap_or_default();
    if request.actor().await?.is_some() {
        return Ok(Page::Moved(next));
    }
    let setup = request.site.desk.needs_setup().await?.then(|| {
        Notice::new(Tone::Neutral, t!("login-needs-setup")).detail(t!("login-needs-setup-detail"))
    });
    let has_name = Draft::current().value("username").is_some_and(|name| !name.is_empty());
    let body = view! {
        <FormCard title=t!("sign-in")>
            <Notices notices=Vec::from_iter(setup) />
            <Form action=SignIn::PATH hidden=vec![("next", next)]>
                <TextField name="username" label=t!("username") autocomplete="username" is_first=!has_name />
                <TextField name="password" label=t!("password") kind="password"
                    autocomplete="current-password" is_first=has_name />
                <button class="button primary wide">{t!("sign-in")}</button>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("sign-in"), body))
}

#[server(prefix = "", endpoint = "login")]
async fn sign_in(username: String, password: String, #[server(default)] next: String) -> Submitted {
    let draft = Draft::on(urls::login_then(&next)).field("username", &username);
    submit_as_guest(draft, async |request| {
        let actor = request.site.desk.sign_in(&username, password.into(), request.address).await?;
        request.start_session(&actor).await?;
        Ok(Next::to(next))
    })
    .await
}

#[server(prefix = "/actions", endpoint = "sign-out")]
pub async fn sign_out() -> Submitted {
    submit_as_guest(Draft::on(urls::HOME), async |request| {
        request.end_session().await?;
        Ok(Next::to(urls::LOGIN))
    })
    .await
}
