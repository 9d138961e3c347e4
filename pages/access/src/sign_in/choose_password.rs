//! Where an invitation or a reset leads.

use platform_pages::{prelude::*, web::submit_as_guest};

use super::{NewPassword, login::enter, repeated};

#[page(CHOOSE_PASSWORD)]
async fn choose_password_page(request: Request) -> Result<Page> {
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

#[action]
async fn choose_password(
    token: String,
    #[secret] password: String,
    #[secret] repeat: String,
) -> Submitted {
    let draft = Draft::posted(urls::choose_password(&token));
    submit_as_guest(draft, async |request| {
        let password = repeated(password, &repeat)?;
        let entrance =
            request.site.desk.access.choose_password(&token, password, request.address).await?;
        enter(&request, entrance, urls::HOME).await
    })
    .await
}
