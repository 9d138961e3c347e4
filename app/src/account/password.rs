use leptos::{prelude::*, server_fn::ServerFn};
use platform::Result;

use crate::{
    access::{NewPassword, repeated},
    text::t,
    ui::{Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn password_page(_: Visit) -> Result<Page> {
    let body = view! {
        <FormCard title=t!("password-change") intro=t!("password-change-intro")>
            <Form action=ChangePassword::PATH>
                <TextField name="present" label=t!("password-present") kind="password"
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

#[server(prefix = "/actions", endpoint = "change-password")]
async fn change_password(present: String, password: String, repeat: String) -> Submitted {
    let draft = ["present", "password", "repeat"]
        .into_iter()
        .fold(Draft::on(urls::MY_PASSWORD), Draft::secret_field);
    submit(draft, async |Visit { desk, actor, request }| {
        let new = repeated(password, &repeat)?;
        desk.access.change_password(&actor, present.into(), new, &request.session_id()).await?;
        request.note_confirmation(&actor).await?;
        Ok(Next::done(urls::MY_ACCOUNT, t!("password-changed")))
    })
    .await
}
