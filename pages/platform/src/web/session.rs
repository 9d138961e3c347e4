//! Who a session belongs to, and what it keeps for them.

use access::Actor;
use anyhow::Context;
use jiff::Timestamp;
use platform::Result;
use secrecy::SecretString;
use serde::{Serialize, de::DeserializeOwned};

use super::Request;

/// Where a session keeps its user's id.
pub const SESSION_USER_KEY: &str = "user";
const CONFIRMED_KEY: &str = "confirmed_at";
const VOUCHED_KEY: &str = "vouched_at";

impl Request {
    pub async fn actor(&self) -> Result<Option<Actor>> {
        let desk = &self.site.desk;
        let Some(user_id) = self.user_id().await? else { return Ok(None) };
        let confirmed_at = self.recall(CONFIRMED_KEY).await?.unwrap_or(Timestamp::UNIX_EPOCH);
        let vouched_at = self.recall(VOUCHED_KEY).await?.unwrap_or(Timestamp::UNIX_EPOCH);
        let actor = desk.access.signed_in_actor(user_id).await?;
        let actor = actor.map(|actor| desk.access.vouched_for_at(actor, vouched_at));
        Ok(actor.map(|actor| desk.access.confirmed_at(actor.at(self.address), confirmed_at)))
    }

    pub(super) async fn user_id(&self) -> Result<Option<i64>> {
        self.recall(SESSION_USER_KEY).await
    }

    /// Under a new id, so that one planted or seen before signing in is worthless.
    pub async fn renew_session(&self) -> Result<()> {
        // Nothing of one user's may pass to another.
        if self.user_id().await?.is_some() {
            self.session.clear().await;
        }
        self.change_session_id().await
    }

    async fn change_session_id(&self) -> Result<()> {
        self.posted.note_renewal();
        Ok(self.session.cycle_id().await.context("cannot renew the session")?)
    }

    /// Goes on as a copy of another session. Returns whether that one is still open.
    pub(super) async fn continue_session(&self, id: &str) -> Result<bool> {
        let Some(json) = self.site.desk.access.load_session(id).await? else { return Ok(false) };
        let values: serde_json::Map<_, _> =
            serde_json::from_str(&json).ok().context("cannot read the session")?;
        self.renew_session().await?;
        for (key, value) in values {
            self.remember(&key, value).await?;
        }
        if let Some(actor) = self.actor().await? {
            self.store_session(&actor).await?;
        }
        Ok(true)
    }

    /// With what another request has left in it since this one began.
    pub(super) async fn reload_session(&self) -> Result<()> {
        if self.session.id().is_some() {
            self.session.load().await.context("cannot read the session")?;
        }
        Ok(())
    }

    pub(super) async fn save_session(&self) -> Result<()> {
        if self.session.is_modified() && !self.session.is_empty().await {
            self.session.save().await.context("cannot store the session")?;
        }
        Ok(())
    }

    pub async fn start_session(&self, actor: &Actor) -> Result<()> {
        self.renew_session().await?;
        self.remember(SESSION_USER_KEY, actor.user_id()).await?;
        self.store_session(actor).await
    }

    /// They have just shown who they are.
    pub async fn note_confirmation(&self, actor: &Actor) -> Result<()> {
        self.note_proof(CONFIRMED_KEY, actor).await
    }

    /// The provider has just vouched for them, without confirming it.
    pub async fn note_vouching(&self, actor: &Actor) -> Result<()> {
        self.note_proof(VOUCHED_KEY, actor).await
    }

    /// Under a new id, since a copy of their cookie must not gain by it.
    async fn note_proof(&self, key: &str, actor: &Actor) -> Result<()> {
        self.remember(key, self.site.desk.now()).await?;
        self.change_session_id().await?;
        self.store_session(actor).await
    }

    async fn store_session(&self, actor: &Actor) -> Result<()> {
        self.session.save().await.context("cannot store the session")?;
        self.site.desk.access.describe_session(&self.session_id(), actor, &self.user_agent).await
    }

    pub async fn end_session(&self) -> Result<()> {
        Ok(self.session.flush().await.context("cannot end the session")?)
    }

    pub fn session_id(&self) -> String {
        self.session.id().map(|id| id.to_string()).unwrap_or_default()
    }

    pub async fn remember(&self, key: &str, value: impl Serialize) -> Result<()> {
        Ok(self.session.insert(key, value).await.context("cannot write the session")?)
    }

    /// A value that another version wrote in another shape counts as missing.
    pub async fn recall<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        let value = self.session.get_value(key).await.context("cannot read the session")?;
        Ok(value.and_then(|value| T::deserialize(value).ok()))
    }

    pub async fn forget(&self, key: &str) -> Result<()> {
        Ok(self.session.remove_value(key).await.map(drop).context("cannot write the session")?)
    }

    pub async fn remember_secret(&self, key: &str, secret: &SecretString) -> Result<()> {
        self.remember(key, self.site.desk.access.hold_secret(secret, key).await?).await
    }

    pub async fn recall_secret(&self, key: &str) -> Result<Option<SecretString>> {
        let held: Option<String> = self.recall(key).await?;
        Ok(held.and_then(|held| self.site.desk.access.held_secret(&held, key)))
    }
}
