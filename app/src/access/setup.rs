//! The first step of setting up. Adding a connection follows, and that starts the first sync.

use leptos::{prelude::*, server_fn::ServerFn};
use platform::Result;
use strum::IntoEnumIterator;
use workflow::approvals::SecondPerson;

use super::{NewPassword, repeated};
use crate::{
    text::t,
    ui::{Choice, Choices, Form, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Request, Submitted, submit_as_guest},
};

pub async fn setup(request: Request) -> Result<Page> {
    let token: String = request.query("token").unwrap_or_default();
    request.site.desk.access.check_setup_token(&token).await?;
    let question = (!request.site.desk.workflow.is_policy_decided().await?).then(|| {
        let choices = Choice::each("second-person", SecondPerson::iter());
        view! {
            <Choices name="second_person" label=t!("second-person") choices initial=SecondPerson::default().to_string() />
        }
    });
    let body = view! {
        <FormCard title=t!("setup-title") intro=t!("setup-intro")>
            <Form action=CreateFirstAdmin::PATH hidden=vec![("token", token)]>
                <TextField name="username" label=t!("username") autocomplete="username" is_first=true />
                <NewPassword label=t!("password") />
                {question}
                <button class="button primary wide">{t!("setup-submit")}</button>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("setup-title"), body))
}

#[server(prefix = "/actions", endpoint = "create-first-admin")]
async fn create_first_admin(
    token: String,
    username: String,
    password: String,
    repeat: String,
    #[server(default)] second_person: String,
) -> Submitted {
    let draft = Draft::on(urls::setup(&token))
        .field("username", &username)
        .field("second_person", &second_person)
        .secret_field("password")
        .secret_field("repeat");
    submit_as_guest(draft, async |request| {
        let (desk, password) = (&request.site.desk, repeated(password, &repeat)?);
        let actor = desk
            .workflow
            .create_first_admin(
                &token,
                username,
                password,
                second_person.parse().ok(),
                request.address,
            )
            .await?;
        request.start_session(&actor).await?;
        request.note_confirmation(&actor).await?;
        // The overview asks for a second factor first, and then for a connection.
        Ok(
            if actor.lacks_second_factor()
                || !desk.connections.connections(&actor).await?.is_empty()
            {
                Next::to(urls::HOME)
            } else {
                Next::done(urls::NEW_CONNECTION, t!("setup-done"))
            },
        )
    })
    .await
}
