use desk::{
    Error, Result,
    access::{MIN_PASSWORD_CHARS, UserChange},
};
use leptos::{prelude::*, server_fn::ServerFn};
use model::Problem;

use super::role_choices::{RoleChoices, chosen_role};
use crate::{
    text::t,
    ui::{Choice, Choices, Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn edit(visit: Visit) -> Result<Page> {
    let user = visit.desk.user(&visit.actor, &visit.path::<String>("name")?).await?;
    let title = t!("edit-named", name = &user.name);
    let choice =
        |is_disabled: bool, label, detail| Choice { value: is_disabled.to_string(), label, detail };
    let choices = vec![
        choice(false, t!("users-active"), t!("users-active-detail")),
        choice(true, t!("users-disabled"), t!("users-disabled-detail")),
    ];
    let body = view! {
        <FormCard title=title.clone()>
            <Form action=ChangeUser::PATH hidden=vec![("username", user.name)]>
                <RoleChoices initial=user.role />
                <Choices name="disabled" label=t!("status") choices initial=user.is_disabled.to_string() />
                <TextField name="password" label=t!("users-new-password") kind="password" autocomplete="new-password"
                    hint=t!("users-new-password-hint", limit = MIN_PASSWORD_CHARS) />
                <FormActions cancel_url=urls::USERS>
                    <button class="button primary">{t!("save")}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[server(prefix = "/actions", endpoint = "change-user")]
async fn change_user(
    username: String,
    role: String,
    disabled: String,
    password: String,
) -> Submitted {
    let draft = Draft::on(urls::edit_user(&username))
        .field("role", &role)
        .field("disabled", &disabled)
        .secret_field("password");
    submit(draft, async |visit| {
        let change = UserChange {
            role: chosen_role(&role)?,
            is_disabled: disabled
                .parse()
                .map_err(|_| Error::invalid("disabled", Problem::NotAChoice))?,
            password: (!password.is_empty()).then(|| password.into()),
        };
        visit.desk.change_user(&visit.actor, &username, change).await?;
        Ok(Next::done(urls::USERS, t!("saved-named", name = username)))
    })
    .await
}
