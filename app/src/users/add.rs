use desk::{
    Result,
    access::{MIN_PASSWORD_CHARS, NewUser},
};
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Permission, Role};

use super::role_choices::{RoleChoices, chosen_role};
use crate::{
    text::t,
    ui::{Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn add(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::ManageUsers)?;
    let body = view! {
        <FormCard title=t!("users-add")>
            <Form action=AddUser::PATH>
                <TextField name="username" label=t!("username") is_first=true />
                <TextField name="password" label=t!("password") kind="password" autocomplete="new-password"
                    hint=t!("password-hint", limit = MIN_PASSWORD_CHARS) />
                <RoleChoices initial=Role::Viewer />
                <FormActions cancel_url=urls::USERS>
                    <button class="button primary">{t!("users-add")}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("users-add"), body))
}

#[server(prefix = "/actions", endpoint = "add-user")]
async fn add_user(username: String, password: String, role: String) -> Submitted {
    let draft = Draft::on(urls::NEW_USER)
        .field("username", &username)
        .field("role", &role)
        .secret_field("password");
    submit(draft, async |visit| {
        let new = NewUser { name: username, role: chosen_role(&role)?, password: password.into() };
        let user = visit.desk.add_user(&visit.actor, new).await?;
        Ok(Next::done(urls::USERS, t!("users-added", name = user.name)))
    })
    .await
}
