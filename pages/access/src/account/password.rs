use platform_pages::prelude::*;

use crate::sign_in::{NewPassword, repeated};

#[page(MY_PASSWORD)]
async fn password_page(_: Visit) -> Result<Page> {
    let body = view! {
        <FormCard title=t!("password-change") intro=t!("password-change-intro")>
            <Form action=ChangePassword::PATH>
                <TextField name=ChangePassword::PRESENT label=t!("password-present") kind="password"
                    autocomplete="current-password" is_first=true />
                <NewPassword label=t!("password-new") />
                <FormActions cancel_url=urls::MY_ACCOUNT>
                    <button class="button primary">{t!("password-change")}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("password-change"), body))
}

#[action]
async fn change_password(
    #[secret] present: String,
    #[secret] password: String,
    #[secret] repeat: String,
) -> Submitted {
    let draft = Draft::posted(urls::MY_PASSWORD);
    submit(draft, async |Visit { desk, actor, request }| {
        let new = repeated(password, &repeat)?;
        desk.access.change_password(&actor, present.into(), new, &request.session_id()).await?;
        request.note_confirmation(&actor).await?;
        Ok(Next::done(urls::MY_ACCOUNT, t!("password-changed")))
    })
    .await
}
