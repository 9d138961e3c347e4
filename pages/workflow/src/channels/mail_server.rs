use platform::Marked;
use platform_pages::prelude::*;
use strum::IntoEnumIterator;
use wording::as_typed;
use workflow::alerts::{Security, TypedMailServer, TypedOAuth};

const MICROSOFT_SCOPE: &str = "https://outlook.office365.com/.default";

#[page(MAIL_SERVER)]
async fn mail_server_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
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
                <TextField name=TypedMailServer::HOST label=t!("mail-host") initial=host is_first=true />
                <Choices name=TypedMailServer::SECURITY label=t!("mail-security") choices initial=security.to_string() />
                <TextField name=TypedMailServer::PORT label=t!("mail-port") hint=t!("mail-port-hint") initial=port inputmode="numeric" />
                <TextField name=TypedMailServer::USERNAME label=t!("username") hint=t!("mail-username-hint") initial=username />
                <Choices name=SetMailServer::USES_OAUTH label=t!("mail-sign-in") choices=ways initial=uses_oauth.to_string() />
                <div data-unless-oauth>
                    <TextField name=TypedMailServer::PASSWORD label=t!("password") kind="password" autocomplete="new-password"
                        placeholder=password_stored />
                </div>
                <div data-only-for="oauth">
                    <TextField name=TypedOAuth::TOKEN_URL label=t!("mail-token-url") hint=t!("mail-token-url-hint")
                        initial=token_url inputmode="url" />
                    <TextField name=TypedOAuth::CLIENT_ID label=t!("mail-client-id") initial=client_id />
                    <TextField name=TypedOAuth::CLIENT_SECRET label=t!("mail-client-secret") hint=t!("mail-client-secret-hint")
                        kind="password" autocomplete="new-password" placeholder=secret_stored />
                    <TextField name=TypedOAuth::SCOPE label=t!("mail-scope") hint=t!("mail-scope-hint", scope = MICROSOFT_SCOPE)
                        initial=scope />
                </div>
                <TextField name=TypedMailServer::SENDER label=t!("mail-sender") initial=sender inputmode="email" />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("mail-server"), body))
}

#[action]
async fn set_mail_server(
    #[field(optional)] uses_oauth: bool,
    #[secret(optional)] proof: String,
    #[form] oauth: TypedOAuth,
    #[form] typed: TypedMailServer,
) -> Submitted {
    let draft = Draft::posted(urls::MAIL_SERVER);
    submit(draft, async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        let oauth = uses_oauth.then_some(oauth);
        let typed = TypedMailServer { oauth, ..typed };
        visit.desk.workflow.set_mail_server(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("mail-saved")))
    })
    .await
}
