use access::prelude::*;
use courier::{Recipients, Webhook};
use secrecy::{ExposeSecret, SecretString};

use super::{AlertTopic, Medium, channel::load};
use crate::{
    WorkflowDesk, WorkflowProblem,
    alerts::{CHANNEL_SECRET, CHANNEL_URL},
};

const MAX_NAME_CHARS: usize = 64;
const MAX_RECIPIENTS_CHARS: usize = 2000;
const MIN_SECRET_CHARS: usize = 16;
const MAX_SECRET_CHARS: usize = 256;

#[derive(Debug, Clone)]
pub struct TypedChannel {
    pub name: String,
    /// The tag of a language that the wording knows.
    pub language: String,
    pub topics: Vec<AlertTopic>,
    /// Email addresses, or a webhook's URL. A blank keeps the stored URL.
    pub address: SecretString,
    /// What a webhook is signed with. A blank keeps the stored one.
    pub secret: SecretString,
}

struct CheckedChannel {
    name: String,
    shown_address: Option<String>,
    url: Option<SecretString>,
    secret: Option<SecretString>,
}

impl WorkflowDesk {
    pub async fn add_channel(
        &self,
        actor: &Actor,
        medium: Medium,
        typed: &TypedChannel,
    ) -> Result<i64> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let checked = typed.check(medium, true)?;
        let mut tx = self.db.write().await?;
        let insert = sql!(
            "INSERT INTO channels (name, medium, language, topics, shown_address) VALUES ('', ?, '', '[]', '') RETURNING id",
            medium,
        );
        let id = insert.one(&mut tx).await?;
        self.store_channel(id, typed, checked, Entry::by(actor, Action::ChannelAdded, ""), tx)
            .await?;
        Ok(id)
    }

    pub async fn change_channel(&self, actor: &Actor, id: i64, typed: &TypedChannel) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let old = load(id, &mut tx).await?;
        actor.require_unchanged(&old)?;
        let checked = typed.check(old.medium, false)?;
        let entry = Entry {
            old_value: Some(old.shown_address),
            ..Entry::by(actor, Action::ChannelChanged, "")
        };
        self.store_channel(id, typed, checked, entry, tx).await
    }

    async fn store_channel(
        &self,
        id: i64,
        typed: &TypedChannel,
        checked: CheckedChannel,
        entry: Entry,
        mut tx: Tx,
    ) -> Result<()> {
        let (mut sealed_url, mut sealed_secret) = (None, None);
        if let Some(url) = &checked.url {
            sealed_url = Some(self.seal_secret(url, &CHANNEL_URL.owner_in(id), &mut tx).await?);
        }
        if let Some(secret) = &checked.secret {
            let owner = CHANNEL_SECRET.owner_in(id);
            sealed_secret = Some(self.seal_secret(secret, &owner, &mut tx).await?);
        }
        let shown_address = sql!(
            "UPDATE channels SET name = ?, language = ?, topics = ?, shown_address = COALESCE(?, shown_address),
                 sealed_url = COALESCE(?, sealed_url), sealed_secret = COALESCE(?, sealed_secret), failure = NULL
             WHERE id = ? RETURNING shown_address",
            checked.name,
            typed.language,
            typed.topics,
            checked.shown_address,
            sealed_url,
            sealed_secret,
            id,
        )
        .one(&mut tx)
        .await?;
        self.retry_now(sql!("channel_id = ?", id), &mut tx).await?;
        self.access
            .audit(
                &mut tx,
                Entry { subject: checked.name, new_value: Some(shown_address), ..entry },
            )
            .await?;
        tx.commit().await
    }
}

impl TypedChannel {
    fn check(&self, medium: Medium, is_new: bool) -> Result<CheckedChannel> {
        let (address, secret) =
            (self.address.expose_secret().trim(), self.secret.expose_secret().trim());
        let shown_address = match medium {
            Medium::Email => recipients(address).map(Some),
            _ if address.is_empty() && is_new => Err(Problem::Required),
            _ => input::unless_blank(address, Webhook::check_url),
        };
        let secret = match medium {
            Medium::Webhook if is_new || !secret.is_empty() => {
                signing_secret(secret, MIN_SECRET_CHARS).map(Some)
            }
            Medium::Feishu => input::unless_blank(secret, |secret| signing_secret(secret, 1)),
            _ => Ok(None),
        };

        let mut checks = Checks::default();
        let name = checks.field("name", input::required_line(&self.name, MAX_NAME_CHARS));
        let shown_address = checks.field("address", shown_address);
        let secret = checks.field("secret", secret);
        let topics =
            checks.field("topics", self.topics.first().ok_or(WorkflowProblem::NoTopic.into()));
        let (Some(name), Some(shown_address), Some(secret), Some(_)) =
            (name, shown_address, secret, topics)
        else {
            return Err(checks.into_error());
        };
        let url = (medium != Medium::Email && !address.is_empty()).then(|| address.into());
        Ok(CheckedChannel { name, shown_address, url, secret })
    }
}

fn recipients(typed: &str) -> std::result::Result<String, Problem> {
    let line = input::required_line(typed, MAX_RECIPIENTS_CHARS)?;
    Recipients::read(&line).map(|_| line)
}

fn signing_secret(typed: &str, min_chars: usize) -> std::result::Result<SecretString, Problem> {
    let secret = input::required_line(typed, MAX_SECRET_CHARS)?;
    if secret.chars().count() < min_chars {
        return Err(Problem::TooShort { limit: min_chars });
    }
    Webhook::check_secret(&secret).map(|()| secret.into())
}
