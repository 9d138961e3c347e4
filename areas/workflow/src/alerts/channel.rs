use access::prelude::*;
use courier::Preset;
use platform::{Marked, db::stored_as_text, vault::Place};

use super::AlertTopic;
use crate::{WorkflowDesk, WorkflowProblem};

pub const CHANNEL_URL: Place = Place::column("channels", "sealed_url", "channel/{id}/url");
pub const CHANNEL_SECRET: Place = Place::column("channels", "sealed_secret", "channel/{id}/secret");
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "lowercase")]
pub enum Medium {
    Email,
    Slack,
    WeCom,
    Feishu,
    Webhook,
}
stored_as_text!(Medium);

impl Medium {
    pub(super) fn preset(self) -> Option<Preset> {
        match self {
            Self::Email => None,
            Self::Slack => Some(Preset::Slack),
            Self::WeCom => Some(Preset::WeCom),
            Self::Feishu => Some(Preset::Feishu),
            Self::Webhook => Some(Preset::Json),
        }
    }
}

/// Somewhere that alerts go.
#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Channel {
    pub id: i64,
    pub name: String,
    pub medium: Medium,
    pub language: String,
    pub topics: Vec<AlertTopic>,
    /// The recipients of an email, or the host of a webhook.
    pub shown_address: String,
    pub(super) sealed_url: Option<String>,
    pub(super) sealed_secret: Option<String>,
    pub delivered_at: Option<Timestamp>,
    /// Why the latest attempt failed.
    pub failure: Option<String>,
    #[row(from = "waiting")]
    pub waiting_messages: usize,
    #[row(from = "abandoned")]
    pub abandoned_messages: usize,
}

impl Marked for Channel {
    fn marked(&self) -> impl std::fmt::Debug {
        let destination = (&self.shown_address, &self.sealed_url, &self.sealed_secret);
        (&self.name, &self.language, &self.topics, destination)
    }
}

impl WorkflowDesk {
    pub async fn channels(&self, actor: &Actor) -> Result<Vec<Channel>> {
        actor.require(Permission::ManageSettings)?;
        channels().then(sql!("ORDER BY id")).all(&self.db).await
    }

    pub async fn channel(&self, actor: &Actor, id: i64) -> Result<Channel> {
        actor.require(Permission::ManageSettings)?;
        load(id, &self.db).await
    }

    /// Its undelivered messages go with it.
    pub async fn remove_channel(&self, actor: &Actor, id: i64) -> Result<()> {
        actor.require(Permission::ManageSettings)?;
        actor.require_confirmed()?;
        let mut tx = self.db.write().await?;
        let channel = load(id, &mut tx).await?;
        sql!("DELETE FROM channels WHERE id = ?", id).run(&mut tx).await?;
        self.access.audit(&mut tx, Entry::by(actor, Action::ChannelRemoved, &channel.name)).await?;
        tx.commit().await
    }
}

pub(super) async fn load<'a>(id: i64, target: impl Into<Target<'a>>) -> Result<Channel> {
    channels()
        .then(sql!("WHERE id = ?", id))
        .optional(target)
        .await?
        .ok_or(Error::not_found(WorkflowProblem::NoSuchChannel))
}

pub fn channels() -> Sql {
    sql!(
        "SELECT *, (SELECT COUNT(due_at) FROM outbox WHERE channel_id = channels.id) AS waiting,
             (SELECT COUNT(*) FROM outbox WHERE channel_id = channels.id AND due_at IS NULL) AS abandoned
         FROM channels"
    )
}
