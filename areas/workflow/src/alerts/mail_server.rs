use access::prelude::*;
use courier::{
    Attachment, MailServer, Message, OAuthClient, Proof, Recipients, Refusal, Security, Undelivered,
};
use platform::{Marked, db::Setting, vault::Place};
use serde::{Deserialize, Serialize};

use super::TypedMailServer;
use crate::WorkflowDesk;

pub const MAIL_PASSWORD: Place =
    Place::column("settings", "value", "mail server").in_json_field("sealed_password");
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct MailSettings {
    pub host: String,
    pub port: u16,
    pub security: Security,
    pub username: String,
    pub sender: String,
    pub oauth: Option<OAuthClient>,
    /// With `oauth`, the client's secret.
    pub(super) sealed_password: Option<String>,
}

impl Setting for MailSettings {
    const NAME: &'static str = "mail_server";
}

impl MailSettings {
    /// All the places that its secret or its tokens go to.
    fn destinations(&self) -> String {
        let token_url = self.oauth.as_ref().map(|client| format!(", {}", client.token_url));
        format!("{}:{}{}", self.host, self.port, token_url.unwrap_or_default())
    }
}

impl Marked for MailSettings {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl WorkflowDesk {
    pub async fn mail_settings(&self, actor: &Actor) -> Result<Option<MailSettings>> {
        actor.require(Permission::ManageSettings)?;
        MailSettings::stored(&self.db).await
    }

    pub async fn set_mail_server(&self, actor: &Actor, typed: &TypedMailServer) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let old = MailSettings::stored(&mut tx).await?;
        actor.require_unchanged(&old)?;
        let (mut new, new_secret) = typed.check(old.as_ref())?;
        if let Some(secret) = new_secret {
            new.sealed_password =
                Some(self.seal_secret(&secret, MAIL_PASSWORD.owner, &mut tx).await?);
        }
        let entry = Entry {
            old_value: old.as_ref().map(MailSettings::destinations),
            new_value: Some(new.destinations()),
            ..Entry::by(actor, Action::MailServerChanged, "")
        };
        new.store(&mut tx).await?;
        let by_mail =
            sql!("channel_id IN (SELECT id FROM channels WHERE medium = ?)", super::Medium::Email);
        self.retry_now(by_mail, &mut tx).await?;
        // What the old server refused, this one may take.
        sql!("UPDATE invoice_mail SET is_refused = 0 WHERE is_refused = 1").run(&mut tx).await?;
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }

    pub async fn send_mail(
        &self,
        to: &str,
        message: &Message,
        attachment: Option<Attachment>,
    ) -> Result<std::result::Result<Vec<Refusal>, Undelivered>> {
        let cannot = |reason: &dyn std::fmt::Display| Err(Undelivered(format!("{reason:#}")));
        Ok(match (self.mail_server().await?, Recipients::read(to)) {
            (Some(Ok(server)), Ok(to)) => server.send(&to, message, attachment).await,
            (Some(Err(error)), _) => cannot(&error),
            (None, _) => cannot(&"no mail server is set"),
            (_, Err(problem)) => cannot(&problem),
        })
    }

    async fn mail_server(&self) -> Result<Option<anyhow::Result<MailServer>>> {
        let settings = MailSettings::stored(&self.db).await?;
        Ok(settings.map(|settings| {
            let MailSettings { host, port, security, username, sender, oauth, sealed_password } =
                settings;
            let secret =
                sealed_password.map(|sealed| self.vault.open(&sealed, MAIL_PASSWORD.owner));
            let secret = secret.transpose()?.unwrap_or_default();
            let proof = match oauth {
                Some(client) => Proof::OAuth { client, secret, tokens: self.mail_tokens.clone() },
                None => Proof::Password(secret),
            };
            Ok(MailServer { host, port, security, username, proof, sender })
        }))
    }
}
