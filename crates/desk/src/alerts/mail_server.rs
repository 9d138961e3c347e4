use courier::{Attachment, MailServer, Message, Recipients, Refusal, Security, Undelivered};
use model::{Permission, Problem};
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};

use crate::{
    Desk, Result,
    access::Actor,
    audit::{Action, Entry},
    changes::Marked,
    db::{Setting, sql},
    input::{self, Checks},
    vault::stored::MAIL_PASSWORD,
};

const MAX_FIELD_CHARS: usize = 255;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct MailSettings {
    pub host: String,
    pub port: u16,
    pub security: Security,
    pub username: String,
    pub sender: String,
    sealed_password: Option<String>,
}

impl Setting for Option<MailSettings> {
    const NAME: &'static str = "mail_server";
}

#[derive(Debug, Clone)]
pub struct TypedMailServer {
    pub host: String,
    /// A blank means the usual one for the security.
    pub port: String,
    pub security: String,
    pub username: String,
    /// A blank keeps the stored one.
    pub password: SecretString,
    pub sender: String,
}

impl Marked for MailSettings {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl Desk {
    pub async fn mail_settings(&self, actor: &Actor) -> Result<Option<MailSettings>> {
        actor.require(Permission::ManageSettings)?;
        Option::<MailSettings>::load(&self.db).await
    }

    pub async fn set_mail_server(&self, actor: &Actor, typed: &TypedMailServer) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let old = Option::<MailSettings>::load(&mut tx).await?;
        actor.require_unchanged(&old)?;
        let mut new = typed.check(old.as_ref())?;
        if !new.username.is_empty() && !typed.password.expose_secret().is_empty() {
            new.sealed_password =
                Some(self.seal_secret(&typed.password, MAIL_PASSWORD.owner, &mut tx).await?);
        }
        let address = |server: &MailSettings| format!("{}:{}", server.host, server.port);
        let entry = Entry {
            old_value: old.as_ref().map(address),
            new_value: Some(address(&new)),
            ..Entry::by(actor, Action::MailServerChanged, "")
        };
        Some(new).store(&mut tx).await?;
        self.retry_mail_now(&mut tx).await?;
        // What the old server refused, this one may take.
        sql!("UPDATE statement_mail SET is_refused = 0 WHERE is_refused = 1").run(&mut tx).await?;
        self.audit(&mut tx, entry).await?;
        tx.commit().await
    }

    pub(crate) async fn send_mail(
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
        let settings = Option::<MailSettings>::load(&self.db).await?;
        Ok(settings.map(
            |MailSettings { host, port, security, username, sender, sealed_password }| {
                let password = sealed_password
                    .map(|sealed| self.vault.open(&sealed, MAIL_PASSWORD.owner))
                    .transpose()?;
                Ok(MailServer {
                    host,
                    port,
                    security,
                    username,
                    password: password.unwrap_or_default(),
                    sender,
                })
            },
        ))
    }
}

impl TypedMailServer {
    fn check(&self, old: Option<&MailSettings>) -> Result<MailSettings> {
        let mut checks = Checks::default();
        let checked = |typed: &str, check: fn(&str) -> std::result::Result<(), Problem>| {
            input::required_line(typed, MAX_FIELD_CHARS)
                .and_then(|text| check(&text).map(|()| text))
        };
        let host = checks.field("host", checked(&self.host, MailServer::check_host));
        let port = checks
            .field("port", input::unless_blank(&self.port, |port| input::count(port, u16::MAX)));
        let security = checks.field("security", input::choice(&self.security));
        let username = checks.field("username", input::line(&self.username, MAX_FIELD_CHARS));
        let sender = checks.field("sender", checked(&self.sender, MailServer::check_sender));
        let (Some(host), Some(port), Some(security), Some(username), Some(sender)) =
            (host, port, security, username, sender)
        else {
            return Err(checks.into_error());
        };
        let port = port.unwrap_or(match security {
            Security::Starttls => 587,
            Security::Tls => 465,
            Security::None => 25,
        });

        // A stored password goes only to the host that it was given for.
        let kept = old.filter(|old| old.host == host).and_then(|old| old.sealed_password.clone());
        let password = match self.password.expose_secret().chars().count() {
            _ if username.is_empty() => Ok(None),
            _ if security == Security::None && !model::is_loopback(&host) => {
                Err(Problem::PasswordInTheClear)
            }
            0 if kept.is_some() => Ok(kept),
            0 if old.is_some_and(|old| old.sealed_password.is_some()) => {
                Err(Problem::PasswordForOtherHost)
            }
            0 => Err(Problem::Required),
            1..=MAX_FIELD_CHARS => Ok(None),
            _ => Err(Problem::TooLong { limit: MAX_FIELD_CHARS }),
        };
        let Some(sealed_password) = checks.field("password", password) else {
            return Err(checks.into_error());
        };
        Ok(MailSettings { host, port, security, username, sender, sealed_password })
    }
}
