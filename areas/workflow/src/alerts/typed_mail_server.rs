//! Checks the mail server's form, and decides whether the stored secret may stay.

use access::prelude::*;
use courier::{MailServer, OAuthClient, Security};
use platform::form::Form;
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;

use super::MailSettings;
use crate::WorkflowProblem;

const MAX_FIELD_CHARS: usize = 255;

type Checked<T> = std::result::Result<T, Problem>;

#[derive(Debug, Clone, Deserialize, Form)]
pub struct TypedMailServer {
    pub host: String,
    /// A blank means the usual one for the security.
    pub port: String,
    pub security: String,
    pub username: String,
    /// A blank keeps the stored one.
    #[form(held)]
    pub password: SecretString,
    /// In place of the password.
    #[serde(skip)]
    #[form(hidden)]
    pub oauth: Option<TypedOAuth>,
    pub sender: String,
}

#[derive(Debug, Clone, Default, Deserialize, Form)]
#[serde(default)]
pub struct TypedOAuth {
    pub token_url: String,
    pub client_id: String,
    /// A blank keeps the stored one.
    #[form(held)]
    pub client_secret: SecretString,
    pub scope: String,
}

impl TypedMailServer {
    /// With the secret that is yet to be sealed into them, if one was typed.
    pub(super) fn check(
        &self,
        old: Option<&MailSettings>,
    ) -> Result<(MailSettings, Option<SecretString>)> {
        let new = self.check_all_but_secret()?;
        if new.username.is_empty() {
            return Ok((new, None));
        }
        let (field, secret, moved) = match &self.oauth {
            None => {
                ("password", self.password.clone(), WorkflowProblem::PasswordForOtherHost.into())
            }
            Some(TypedOAuth { client_secret, .. }) => {
                let trimmed = client_secret.expose_secret().trim().into();
                ("client_secret", trimmed, WorkflowProblem::SecretForOtherAddress.into())
            }
        };
        let stored = old.filter(|old| {
            old.sealed_password.is_some() && old.oauth.is_some() == new.oauth.is_some()
        });
        let is_exposed = new.security == Security::None && !model::is_loopback(&new.host);
        let problem = match (secret.expose_secret().chars().count(), stored) {
            _ if is_exposed && new.oauth.is_some() => {
                return Err(Error::invalid(
                    TypedMailServer::SECURITY,
                    WorkflowProblem::TokenInTheClear,
                ));
            }
            _ if is_exposed => WorkflowProblem::PasswordInTheClear.into(),
            (0, Some(old)) if has_same_receivers(old, &new) => {
                let sealed_password = old.sealed_password.clone();
                return Ok((MailSettings { sealed_password, ..new }, None));
            }
            (0, Some(_)) => moved,
            (0, None) => Problem::Required,
            (1..=MAX_FIELD_CHARS, _) => return Ok((new, Some(secret))),
            _ => Problem::TooLong { limit: MAX_FIELD_CHARS },
        };
        Err(Error::invalid(field, problem))
    }

    fn check_all_but_secret(&self) -> Result<MailSettings> {
        let mut checks = Checks::default();
        let host = checks.field(TypedMailServer::HOST, checked(&self.host, MailServer::check_host));
        let port = checks.field(
            TypedMailServer::PORT,
            input::unless_blank(&self.port, |port| input::count(port, u16::MAX)),
        );
        let security = checks.field(TypedMailServer::SECURITY, input::choice(&self.security));
        let read_username = if self.oauth.is_some() { input::required_line } else { input::line };
        let username =
            checks.field(TypedMailServer::USERNAME, read_username(&self.username, MAX_FIELD_CHARS));
        let oauth = self.oauth.as_ref().map_or(Some(None), |one| one.check(&mut checks).map(Some));
        let sender =
            checks.field(TypedMailServer::SENDER, checked(&self.sender, MailServer::check_sender));
        let (Some(host), Some(port), Some(security), Some(username), Some(oauth), Some(sender)) =
            (host, port, security, username, oauth, sender)
        else {
            return Err(checks.into_error());
        };
        let port = port.unwrap_or(match security {
            Security::Starttls => 587,
            Security::Tls => 465,
            Security::None => 25,
        });
        Ok(MailSettings { host, port, security, username, sender, oauth, sealed_password: None })
    }
}

impl TypedOAuth {
    fn check(&self, checks: &mut Checks) -> Option<OAuthClient> {
        let token_url = checks
            .field(TypedOAuth::TOKEN_URL, checked(&self.token_url, OAuthClient::check_token_url));
        let client_id = checks
            .field(TypedOAuth::CLIENT_ID, input::required_line(&self.client_id, MAX_FIELD_CHARS));
        let scope = checks.field(TypedOAuth::SCOPE, input::line(&self.scope, MAX_FIELD_CHARS));
        Some(OAuthClient { token_url: token_url?, client_id: client_id?, scope: scope? })
    }
}

fn checked(typed: &str, check: fn(&str) -> Checked<()>) -> Checked<String> {
    input::required_line(typed, MAX_FIELD_CHARS).and_then(|text| check(&text).map(|()| text))
}

/// A stored secret, and the tokens that it buys, go only where it was given for.
fn has_same_receivers(old: &MailSettings, new: &MailSettings) -> bool {
    let [old, new] =
        [old, new].map(|one| (&one.host, one.oauth.as_ref().map(|client| &client.token_url)));
    old == new
}
