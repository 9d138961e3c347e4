//! Vendor keys on their way from a form into the vault and back out.

use access::prelude::*;
use anyhow::Context;
use cloud::Keys;
use model::{Cause, VendorFailure};
use platform::{form::Form, vault::Place};
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};

use crate::{ConnectionDesk, ConnectionProblem};

pub const CONNECTION_KEYS: Place = Place::column("connections", "sealed_keys", "connection/{id}");
const MAX_KEY_CHARS: usize = 256;
const MAX_TOKEN_CHARS: usize = 4096;

/// Keys as they were typed. Any part may be blank.
#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedKeys {
    #[form(held)]
    pub key_id: SecretString,
    #[form(held)]
    pub secret: SecretString,
    #[form(held)]
    pub token: SecretString,
}

/// What is inside a sealed value.
#[derive(Serialize, Deserialize)]
struct Plain {
    key_id: String,
    secret: String,
    token: String,
}

impl TypedKeys {
    pub(super) fn is_blank(&self) -> bool {
        [&self.key_id, &self.secret, &self.token].into_iter().all(is_blank)
    }

    pub(super) fn check(&self, checks: &mut Checks) -> Option<Keys> {
        let id = checks.field(TypedKeys::KEY_ID, key_part(&self.key_id, MAX_KEY_CHARS));
        let secret = checks.field(TypedKeys::SECRET, key_part(&self.secret, MAX_KEY_CHARS));
        let token = (!is_blank(&self.token)).then(|| key_part(&self.token, MAX_TOKEN_CHARS));
        let token = checks.field(TypedKeys::TOKEN, token.transpose());
        Some(Keys { id: id?, secret: secret?, token: token? })
    }
}

fn is_blank(part: &SecretString) -> bool {
    part.expose_secret().trim().is_empty()
}

fn key_part(typed: &SecretString, limit: usize) -> std::result::Result<SecretString, Problem> {
    match typed.expose_secret().trim() {
        "" => Err(Problem::Required),
        text if !text.bytes().all(|byte| byte.is_ascii_graphic()) => {
            Err(ConnectionProblem::KeyCharacters.into())
        }
        text if text.len() > limit => Err(Problem::TooLong { limit }),
        text => Ok(text.into()),
    }
}

impl ConnectionDesk {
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
        let sealed = self.seal(&keys, &CONNECTION_KEYS.owner_in(connection_id), tx).await?;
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

    async fn seal(&self, keys: &TypedKeys, owner: &str, tx: &mut Tx) -> Result<String> {
        let [key_id, secret, token] =
            [&keys.key_id, &keys.secret, &keys.token].map(|part| part.expose_secret().to_owned());
        let json = serde_json::to_string(&Plain { key_id, secret, token })
            .context("cannot encode keys")?;
        self.seal_secret(&json.into(), owner, tx).await
    }

    fn unseal(&self, sealed: &str, owner: &str) -> anyhow::Result<TypedKeys> {
        let json = self.vault.open(sealed, owner)?;
        // The parser's own message could quote a key.
        let plain: Plain = serde_json::from_str(json.expose_secret())
            .ok()
            .context("the stored keys are damaged")?;
        Ok(TypedKeys {
            key_id: plain.key_id.into(),
            secret: plain.secret.into(),
            token: plain.token.into(),
        })
    }
}
