//! Where an invitation or a reset leads.

use leptos::{prelude::*, server_fn::ServerFn};
use platform::Result;

use super::{NewPassword, login::enter, repeated};
use crate::{
    text::t,
    ui::{Form, FormCard},
    urls,
    web::{Draft, Page, Request, Submitted, submit_as_guest},
};

pub async fn choose_password_page(request: Request) -> Result<Page> {
    let token = request.query_text("token");
    let name = request.site.desk.access.name_behind_link(&token).await?;
    let body = view! {
        <FormCard title=t!("choose-password-title") intro=t!("choose-password-intro", name = &name)>
            <Form action=ChoosePassword::PATH hidden=vec![("token", token)]>
                // For a password manager to file the password under.
                <input hidden readonly autocomplete="username" value=name />
                <NewPassword label=t!("password") is_first=true />
                <button class="button primary wide">{t!("choose-password-submit")}</button>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("choose-password-title"), body))
}

#[server(prefix = "/actions", endpoint = "choose-password")]
async fn choose_password(token: String, password: String, repeat: String) -> Submitted {
    let draft =
        Draft::on(urls::choose_password(&token)).secret_field("password").secret_field("repeat");
    submit_as_guest(draft, async |request| {
        let password = repeated(password, &repeat)?;
        let entrance =
            request.site.desk.access.choose_password(&token, password, request.address).await?;
        enter(&request, entrance, urls::HOME).await
    })
    .await
}
