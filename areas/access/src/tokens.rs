use std::time::Duration;

use model::{Permission, Role};
use platform::{db::Setting, fingerprint, form::Form, prelude::*, random_token};
use serde::Deserialize;

use crate::{
    AccessDesk, AccessProblem, Actor, Hold, User, Via,
    audit::{Action, Entry},
    user,
};

/// Lets a secret scanner recognise a leaked token.
const PREFIX: &str = "desk_";
const MAX_NAME_CHARS: usize = 64;
const MAX_TOKENS_EACH: usize = 50;
/// Noting every request would make every one a write.
const NOTE_USE_EVERY: Duration = Duration::from_mins(5);

#[derive(Deserialize, Form)]
pub struct NewToken {
    /// What it is for. It may be empty.
    pub name: String,
    /// As typed.
    pub days: String,
    pub is_read_only: bool,
}

impl NewToken {
    pub const USUAL_DAYS: u16 = 90;
    pub const MAX_DAYS: u16 = 366;
}

impl Default for NewToken {
    fn default() -> Self {
        Self { name: String::new(), days: Self::USUAL_DAYS.to_string(), is_read_only: false }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct Token {
    pub id: i64,
    #[row(from = "user_name")]
    pub user: String,
    pub name: String,
    pub is_read_only: bool,
    pub expires_at: Timestamp,
    /// To within a few minutes.
    pub used_at: Option<Timestamp>,
}

impl Token {
    pub fn has_expired(&self, now: Timestamp) -> bool {
        self.expires_at <= now
    }

    fn entry(&self, actor: &Actor, action: Action) -> Entry {
        let note = format!("#{} {}", self.id, self.name).trim_end().to_owned();
        Entry { note: Some(note), ..Entry::by(actor, action, &self.user) }
    }
}

impl AccessDesk {
    /// The token is returned this once. Only its hash is kept.
    pub async fn create_token(
        &self,
        actor: &Actor,
        user_name: &str,
        new: NewToken,
    ) -> Result<String> {
        let user = self.user(actor, user_name).await?;
        // With another's token, an admin could approve their own request.
        if actor.via != Via::CommandLine && actor.user_id != Some(user.id) {
            return Err(Error::refused(AccessProblem::TokenForAnother));
        }
        actor.require_confirmed()?;
        let mut checks = Checks::default();
        let name = checks.field(NewToken::NAME, input::line(&new.name, MAX_NAME_CHARS));
        let days = checks.field(NewToken::DAYS, input::count(&new.days, NewToken::MAX_DAYS));
        let (Some(name), Some(days)) = (name, days) else { return Err(checks.into_error()) };

        let secret = format!("{PREFIX}{}", random_token());
        let mut tx = self.db.write().await?;
        user::active(user.id, &mut tx).await?.ok_or(Error::refused(AccessProblem::UserDisabled))?;
        let live = sql!(
            "SELECT COUNT(*) FROM api_tokens WHERE user_id = ? AND expires_at > ?",
            user.id,
            self.now()
        );
        if actor.via != Via::CommandLine && live.one::<usize>(&mut tx).await? >= MAX_TOKENS_EACH {
            return Err(Error::refused(AccessProblem::TooManyTokens { limit: MAX_TOKENS_EACH }));
        }
        let insert = sql!(
            "INSERT INTO api_tokens (token_hash, user_id, created_at, name, is_read_only, expires_at)
             VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
            fingerprint(&secret),
            user.id,
            self.now(),
            name,
            // A viewer may have no second factor, so their token must not grow with a promotion.
            new.is_read_only || actor.role() == Role::Viewer,
            self.now() + Duration::from_hours(24 * u64::from(days)),
        );
        let id: i64 = insert.one(&mut tx).await?;
        let token: Token = tokens().then(sql!("WHERE api_tokens.id = ?", id)).one(&mut tx).await?;
        self.audit(&mut tx, token.entry(actor, Action::TokenCreated)).await?;
        tx.commit().await?;
        Ok(secret)
    }

    /// Newest first.
    pub async fn tokens_of(&self, actor: &Actor, user_name: &str) -> Result<Vec<Token>> {
        let user = self.user(actor, user_name).await?;
        let theirs = sql!("WHERE user_id = ? ORDER BY api_tokens.id DESC", user.id);
        tokens().then(theirs).all(&self.db).await
    }

    /// One's own, or for an admin anyone's.
    pub async fn revoke_token(&self, actor: &Actor, id: i64) -> Result<Token> {
        actor.require(Permission::Read)?;
        let mut tx = self.db.write().await?;
        let token = self.end_token(actor, id, &mut tx).await?;
        tx.commit().await.map(|()| token)
    }

    pub(super) async fn end_tokens_of(
        &self,
        actor: &Actor,
        user: &User,
        tx: &mut Tx,
    ) -> Result<()> {
        let theirs = sql!("SELECT id FROM api_tokens WHERE user_id = ? ORDER BY id", user.id);
        for id in theirs.all(&mut *tx).await? {
            self.end_token(actor, id, tx).await?;
        }
        Ok(())
    }

    pub async fn end_token(&self, actor: &Actor, id: i64, tx: &mut Tx) -> Result<Token> {
        let found = tokens().then(sql!("WHERE api_tokens.id = ?", id)).optional(&mut *tx).await?;
        let is_theirs =
            |token: &Token| token.user == actor.name || actor.can(Permission::ManageUsers);
        let token = found.filter(is_theirs).ok_or(Error::not_found(AccessProblem::NoSuchToken))?;
        sql!("DELETE FROM api_tokens WHERE id = ?", id).run(&mut *tx).await?;
        self.audit(tx, token.entry(actor, Action::TokenRevoked)).await.map(|()| token)
    }

    /// The token's user, with the role and the connections that they have now.
    pub async fn token_actor(&self, secret: &str) -> Result<Option<Actor>> {
        let now = self.now();
        let found = tokens().then(sql!("WHERE token_hash = ?", fingerprint(secret)));
        let found: Option<Token> = found.optional(&self.db).await?;
        let Some(token) = found.filter(|token| !token.has_expired(now)) else { return Ok(None) };
        let user: User = user::named(&token.user, &self.db).await?;
        if user.is_disabled {
            return Ok(None);
        }
        let hold = Hold::stored(&self.db).await?;
        if hold.is_some_and(|hold| token.id <= hold.last_token_id) {
            return Err(Error::refused(AccessProblem::RestoreUnconfirmed));
        }
        if token.used_at < Some(now - NOTE_USE_EVERY) {
            let note = sql!("UPDATE api_tokens SET used_at = ? WHERE id = ?", now, token.id);
            // A full disk is no reason to refuse a script that only reads.
            if let Err(error) = note.run(&self.db).await {
                tracing::warn!("cannot note the use of a token: {error}");
            }
        }
        let actor = self.actor_of(user, Via::Api, &self.db).await?;
        // A new token could still repeat an idempotency key that the restore has forgotten.
        let only_reads = token.is_read_only.then_some(AccessProblem::TokenReadOnly.into());
        Ok(Some(Actor {
            only_reads: only_reads.or(hold.map(|_| AccessProblem::RestoreUnconfirmed.into())),
            ..actor
        }))
    }
}

fn tokens() -> Sql {
    sql!(
        "SELECT api_tokens.*, users.name AS user_name FROM api_tokens JOIN users ON users.id = user_id"
    )
}
