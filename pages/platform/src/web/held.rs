//! A secret that was typed into a form that came back. The page carries it encrypted, and it goes
//! back into its field if that is left blank.

use std::time::Duration;

use jiff::Timestamp;
use platform::Result;
use secrecy::{ExposeSecret, SecretString};
use urls::path_of;

use super::{Draft, Request};

/// Begins the name of the hidden field that stands in for another.
pub const HELD_PREFIX: &str = "form_held_";
const HELD_FOR: Duration = Duration::from_hours(1);

impl Request {
    /// A field whose secret cannot be held says so, or the next save would pass without it.
    pub(super) async fn hold_secrets(&self, mut draft: Draft) -> Draft {
        for (name, secret) in std::mem::take(&mut draft.to_hold) {
            draft = match self.hold(&name, &secret).await {
                Ok(Some(held)) => draft.hidden(&format!("{HELD_PREFIX}{name}"), &held),
                Ok(None) | Err(_) => draft.having_lost(&name),
            };
        }
        draft
    }

    /// Fills the blanks of `fields`. Returns the names of those whose secret is lost.
    pub(super) async fn restore_secrets(&self, fields: &mut [(String, String)]) -> Vec<String> {
        let held = fields.iter().filter_map(|(name, held)| {
            Some((name.strip_prefix(HELD_PREFIX)?.to_owned(), held.clone()))
        });
        let (mut held, mut lost) = (Vec::from_iter(held), Vec::new());
        // A key that is entered anew does not go with the token of the one before.
        let is_typed = |name| fields.iter().any(|field| field.0 == name && !field.1.is_empty());
        if is_typed("key_id") && is_typed("secret") {
            held.clear();
        }
        for (name, held) in held {
            let blank = fields.iter_mut().find(|field| field.0 == name && field.1.is_empty());
            let Some((_, value)) = blank else { continue };
            match self.open(&name, &held).await {
                Some(secret) => secret.expose_secret().clone_into(value),
                None => lost.push(name),
            }
        }
        lost
    }

    async fn hold(&self, name: &str, secret: &SecretString) -> Result<Option<String>> {
        let until = self.site.desk.now() + HELD_FOR;
        let Some(purpose) = self.purpose(name, until).await else { return Ok(None) };
        Ok(Some(format!("{until} {}", self.site.desk.access.hold_secret(secret, &purpose).await?)))
    }

    async fn open(&self, name: &str, held: &str) -> Option<SecretString> {
        let (until, sealed) = held.split_once(' ')?;
        let until = until.parse().ok().filter(|until| self.site.desk.now() < *until)?;
        self.site.desk.access.held_secret(sealed, &self.purpose(name, until).await?)
    }

    /// It opens for one person, in one field of one form.
    async fn purpose(&self, name: &str, until: Timestamp) -> Option<String> {
        let user_id = self.user_id().await.ok()??;
        Some(format!("{user_id} {} {name} {until}", path_of(&self.url)))
    }
}
