//! The first step of setting up. Adding a connection follows, and that starts the first sync.

use access_pages::sign_in::{NewPassword, repeated};
use platform_pages::{prelude::*, web::submit_as_guest};
use strum::IntoEnumIterator;
use workflow::approvals::SecondPerson;

#[page(SETUP)]
async fn setup(request: Request) -> Result<Page> {
    let token: String = request.query("token").unwrap_or_default();
    request.site.desk.access.check_setup_token(&token).await?;
    let question = (!request.site.desk.workflow.is_policy_decided().await?).then(|| {
        let choices = Choice::each("second-person", SecondPerson::iter());
        view! {
            <Choices name=CreateFirstAdmin::SECOND_PERSON label=t!("second-person") choices initial=SecondPerson::default().to_string() />
        }
    });
    let body = view! {
        <FormCard title=t!("setup-title") intro=t!("setup-intro")>
            <Form action=CreateFirstAdmin::PATH hidden=vec![("token", token)]>
                <TextField name=CreateFirstAdmin::USERNAME label=t!("username") autocomplete="username" is_first=true />
                <NewPassword label=t!("password") />
                {question}
                <button class="button primary wide">{t!("setup-submit")}</button>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("setup-title"), body))
}

#[action]
async fn create_first_admin(
    token: String,
    #[field] username: String,
    #[secret] password: String,
    #[secret] repeat: String,
    #[field(optional)] second_person: String,
) -> Submitted {
    let draft = Draft::posted(urls::setup(&token));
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
