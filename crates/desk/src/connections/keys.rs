//! Vendor keys on their way from a form into the vault and back out.

use std::time::Duration;

use anyhow::Context;
use cloud::Keys;
use jiff::Timestamp;
use model::{Cause, Permission, Problem, VendorFailure};
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};

use crate::{
    Desk, Result,
    access::Actor,
    db::{Tx, sql},
    input::Checks,
    vault::stored::CONNECTION_KEYS,
};

const MAX_KEY_CHARS: usize = 256;
const MAX_TOKEN_CHARS: usize = 4096;
const HELD_FOR: Duration = Duration::from_hours(1);

/// Keys as they were typed. Any part may be blank.
#[derive(Debug, Clone, Default)]
pub struct TypedKeys {
    pub key_id: SecretString,
    pub secret: SecretString,
    pub token: SecretString,
}

/// What is inside a sealed value.
#[derive(Serialize, Deserialize)]
struct Plain {
    key_id: String,
    secret: String,
    token: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    expires_at: Option<Timestamp>,
}

impl TypedKeys {
    /// The names of the form fields that have a value.
    pub fn filled_fields(&self) -> Vec<&'static str> {
        let fields = [("key_id", &self.key_id), ("secret", &self.secret), ("token", &self.token)];
        fields.into_iter().filter(|(_, part)| !is_blank(part)).map(|(field, _)| field).collect()
    }

    pub(super) fn is_blank(&self) -> bool {
        self.filled_fields().is_empty()
    }

    pub(super) fn check(&self, checks: &mut Checks) -> Option<Keys> {
        let id = checks.field("key_id", key_part(&self.key_id, MAX_KEY_CHARS));
        let secret = checks.field("secret", key_part(&self.secret, MAX_KEY_CHARS));
        let token = (!is_blank(&self.token)).then(|| key_part(&self.token, MAX_TOKEN_CHARS));
        let token = checks.field("token", token.transpose());
        Some(Keys { id: id?, secret: secret?, token: token? })
    }
}

fn is_blank(part: &SecretString) -> bool {
    part.expose_secret().trim().is_empty()
}

fn key_part(typed: &SecretString, limit: usize) -> std::result::Result<SecretString, Problem> {
    match typed.expose_secret().trim() {
        "" => Err(Problem::Required),
        text if !text.bytes().all(|byte| byte.is_ascii_graphic()) => Err(Problem::KeyCharacters),
        text if text.len() > limit => Err(Problem::TooLong { limit }),
        text => Ok(text.into()),
    }
}

impl Desk {
    /// Encrypts typed keys for this actor alone, so that a form shown again can keep them without
    /// showing them.
    pub async fn hold_keys(&self, actor: &Actor, keys: &TypedKeys) -> Result<String> {
        actor.require(Permission::ManageConnections)?;
        let mut tx = self.db.write().await?;
        let held = self.seal(keys, Some(self.now() + HELD_FOR), &held_by(actor), &mut tx).await?;
        tx.commit().await?;
        Ok(held)
    }

    /// Fills the blanks in `typed` from [`Self::hold_keys`]. A whole new pair replaces all that was held.
    pub fn with_held_keys(&self, actor: &Actor, typed: TypedKeys, held: &str) -> TypedKeys {
        let is_whole = !is_blank(&typed.key_id) && !is_blank(&typed.secret);
        let Some(held) = self.unseal(held, &held_by(actor)).ok().filter(|_| !is_whole) else {
            return typed;
        };
        let pick = |typed: SecretString, held| if is_blank(&typed) { held } else { typed };
        TypedKeys {
            key_id: pick(typed.key_id, held.key_id),
            secret: pick(typed.secret, held.secret),
            token: pick(typed.token, held.token),
        }
    }

    pub(super) async fn store_keys(
        &self,
        connection_id: i64,
        keys: Keys,
        tx: &mut Tx,
    ) -> Result<()> {
        let keys = TypedKeys {
            key_id: keys.id,
            secret: keys.secret,
            token: keys.token.unwrap_or_default(),
        };
        let sealed = self.seal(&keys, None, &CONNECTION_KEYS.owner_in(connection_id), tx).await?;
        let update =
            sql!("UPDATE connections SET sealed_keys = ? WHERE id = ?", sealed, connection_id);
        update.run(tx).await.map(drop)
    }

    pub(super) fn open_keys(
        &self,
        connection_id: i64,
        sealed: &str,
    ) -> std::result::Result<Keys, VendorFailure> {
        let keys = self
            .unseal(sealed, &CONNECTION_KEYS.owner_in(connection_id))
            .map_err(|error| VendorFailure::new("", Cause::KeyUnreadable, format!("{error:#}")))?;
        Ok(Keys {
            id: keys.key_id,
            secret: keys.secret,
            token: Some(keys.token).filter(|token| !is_blank(token)),
        })
    }

    async fn seal(
        &self,
        keys: &TypedKeys,
        expires_at: Option<Timestamp>,
        owner: &str,
        tx: &mut Tx,
    ) -> Result<String> {
        let [key_id, secret, token] =
            [&keys.key_id, &keys.secret, &keys.token].map(|part| part.expose_secret().to_owned());
        let json = serde_json::to_string(&Plain { key_id, secret, token, expires_at })
            .context("cannot encode keys")?;
        self.seal_secret(&json.into(), owner, tx).await
    }

    fn unseal(&self, sealed: &str, owner: &str) -> anyhow::Result<TypedKeys> {
        let json = self.vault.open(sealed, owner)?;
        // The parser's own message could quote a key.
        let plain: Plain = serde_json::from_str(json.expose_secret())
            .ok()
            .context("the stored keys are damaged")?;
        anyhow::ensure!(
            plain.expires_at.is_none_or(|limit| self.now() < limit),
            "the held keys have expired"
        );
        Ok(TypedKeys {
            key_id: plain.key_id.into(),
            secret: plain.secret.into(),
            token: plain.token.into(),
        })
    }
}

fn held_by(actor: &Actor) -> String {
    format!("form/{}", actor.name)
}
