use desk::{
    Result,
    alerts::{Security, TypedMailServer},
    changes::Marked,
};
use leptos::{prelude::*, server_fn::ServerFn};
use strum::IntoEnumIterator;

use crate::{
    access::{Confirm, PROOF},
    text::{as_typed, t},
    ui::{Choice, Choices, Form, FormActions, FormCard, TextField},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn mail_server_page(Visit { desk, actor, .. }: Visit) -> Result<Page> {
    let stored = desk.mail_settings(&actor).await?;
    let mark = stored.mark();
    let (port, security) = (
        as_typed(stored.as_ref().map(|mail| mail.port)),
        stored.as_ref().map_or(Security::Starttls, |mail| mail.security),
    );
    let (host, username, sender) =
        stored.map(|mail| (mail.host, mail.username, mail.sender)).unwrap_or_default();
    let placeholder = (!username.is_empty()).then(|| t!("connections-key-stored"));
    let choices = Choice::each("security", Security::iter());
    let body = view! {
        <FormCard title=t!("mail-server") intro=t!("mail-intro")>
            <Form action=SetMailServer::PATH mark>
                <TextField name="host" label=t!("mail-host") initial=host is_first=true />
                <Choices name="security" label=t!("mail-security") choices initial=security.to_string() />
                <TextField name="port" label=t!("mail-port") hint=t!("mail-port-hint") initial=port inputmode="numeric" />
                <TextField name="username" label=t!("username") hint=t!("mail-username-hint") initial=username />
                <TextField name="password" label=t!("password") kind="password" autocomplete="new-password" placeholder />
                <TextField name="sender" label=t!("mail-sender") initial=sender inputmode="email" />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("mail-server"), body))
}

#[server(prefix = "/actions", endpoint = "set-mail-server")]
async fn set_mail_server(
    host: String,
    security: String,
    port: String,
    username: String,
    password: String,
    sender: String,
    #[server(default)] proof: String,
) -> Submitted {
    let draft = Draft::on(urls::MAIL_SERVER)
        .field("host", &host)
        .field("security", &security)
        .field("port", &port)
        .field("username", &username)
        .held_field("password", &password)
        .field("sender", &sender)
        .secret_field(PROOF);
    submit(draft, async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        let typed =
            TypedMailServer { host, port, security, username, password: password.into(), sender };
        visit.desk.set_mail_server(&visit.actor, &typed).await?;
        Ok(Next::done(urls::SETTINGS, t!("mail-saved")))
    })
    .await
}
