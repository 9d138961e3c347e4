//! Secrets that must wait in a session for the next request, where they are kept encrypted.

use platform::Result;
use secrecy::SecretString;

use crate::AccessDesk;

impl AccessDesk {
    pub async fn hold_secret(&self, secret: &SecretString, purpose: &str) -> Result<String> {
        let mut tx = self.db.write().await?;
        let held = self.seal_secret(secret, &format!("held/{purpose}"), &mut tx).await?;
        tx.commit().await?;
        Ok(held)
    }

    /// `None` if it was held for another purpose, or under a master key that is gone.
    pub fn held_secret(&self, held: &str, purpose: &str) -> Option<SecretString> {
        self.vault.open(held, &format!("held/{purpose}")).ok()
    }
}
