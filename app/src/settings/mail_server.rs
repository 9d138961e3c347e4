use leptos::{prelude::*, server_fn::ServerFn};
use platform::{Marked, Result};
use strum::IntoEnumIterator;
use workflow::alerts::{Security, TypedMailServer, TypedOAuth};

use crate::{
    access::{Confirm, PROOF},
    text::{as_typed, t},
    ui::{Choice, Choices, Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

const MICROSOFT_SCOPE: &str = "https://outlook.office365.com/.default";

pub async fn mail_server_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let stored = desk.workflow.mail_settings(&actor).await?;
    let mark = stored.mark();
    let (port, security) = (
        as_typed(stored.as_ref().map(|mail| mail.port)),
        stored.as_ref().map_or(Security::Starttls, |mail| mail.security),
    );
    let (host, username, sender, oauth) =
        stored.map(|mail| (mail.host, mail.username, mail.sender, mail.oauth)).unwrap_or_default();
    let uses_oauth = oauth.is_some();
    let (token_url, client_id, scope) = oauth.map_or_else(
        || (String::new(), String::new(), MICROSOFT_SCOPE.to_owned()),
        |client| (client.token_url, client.client_id, client.scope),
    );
    let [password_stored, secret_stored] = [!uses_oauth && !username.is_empty(), uses_oauth]
        .map(|is_stored| is_stored.then(|| t!("connections-key-stored")));
    let ways = vec![
        Choice::new(false, t!("mail-by-password"), t!("mail-by-password-detail")),
        Choice::new(true, t!("mail-by-oauth"), t!("mail-by-oauth-detail")),
    ];
    let choices = Choice::each("security", Security::iter());
    let body = view! {
        <FormCard title=t!("mail-server") intro=t!("mail-intro")>
            <Form action=SetMailServer::PATH mark>
                <TextField name="host" label=t!("mail-host") initial=host is_first=true />
                <Choices name="security" label=t!("mail-security") choices initial=security.to_string() />
                <TextField name="port" label=t!("mail-port") hint=t!("mail-port-hint") initial=port inputmode="numeric" />
                <TextField name="username" label=t!("username") hint=t!("mail-username-hint") initial=username />
                <Choices name="uses_oauth" label=t!("mail-sign-in") choices=ways initial=uses_oauth.to_string() />
                <div data-unless-oauth>
                    <TextField name="password" label=t!("password") kind="password" autocomplete="new-password"
                        placeholder=password_stored />
                </div>
                <div data-only-for="oauth">
                    <TextField name="token_url" label=t!("mail-token-url") hint=t!("mail-token-url-hint")
                        initial=token_url inputmode="url" />
                    <TextField name="client_id" label=t!("mail-client-id") initial=client_id />
                    <TextField name="client_secret" label=t!("mail-client-secret") hint=t!("mail-client-secret-hint")
                        kind="password" autocomplete="new-password" placeholder=secret_stored />
                    <TextField name="scope" label=t!("mail-scope") hint=t!("mail-scope-hint", scope = MICROSOFT_SCOPE)
                        initial=scope />
                </div>
                <TextField name="sender" label=t!("mail-sender") initial=sender inputmode="email" />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("mail-server"), body))
}

#[allow(clippy::too_many_arguments, reason = "they are the form's fields")]
#[server(prefix = "/actions", endpoint = "set-mail-server")]
async fn set_mail_server(
    host: String,
    security: String,
    port: String,
    username: String,
    password: String,
    #[server(default)] uses_oauth: bool,
    #[server(default)] token_url: String,
    #[server(default)] client_id: String,
    #[server(default)] client_secret: String,
    #[server(default)] scope: String,
    sender: String,
    #[server(default)] proof: String,
) -> Submitted {
    let draft = Draft::on(urls::MAIL_SERVER)
        .field("host", &host)
        .field("security", &security)
        .field("port", &port)
        .field("username", &username)
        .held_field("password", &password)
        .field("uses_oauth", &uses_oauth.to_string())
        .field("token_url", &token_url)
        .field("client_id", &client_id)
        .held_field("client_secret", &client_secret)
        .field("scope", &scope)
        .field("sender", &sender)
        .secret_field(PROOF);
    submit(draft, async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        let (password, client_secret) = (password.into(), client_secret.into());
        let oauth = uses_oauth.then_some(TypedOAuth { token_url, client_id, client_secret, scope });
        let typed = TypedMailServer { host, port, security, username, password, oauth, sender };
        visit.desk.workflow.set_mail_server(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("mail-saved")))
    })
    .await
}
