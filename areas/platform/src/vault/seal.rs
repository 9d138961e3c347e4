//! Which key seals. The database decides, so that a missing or wrong file never starts a second key.

use secrecy::SecretString;

use super::{MasterKey, stored::Secret};
use crate::{Outage, Platform, Result, db::Tx};

impl Platform {
    /// Takes the transaction that stores the result, so that no rotation can come in between.
    pub async fn seal_secret(
        &self,
        secret: &SecretString,
        owner: &str,
        tx: &mut Tx,
    ) -> Result<String> {
        Ok(self.sealing_key(tx).await?.seal(secret, owner)?)
    }

    /// The first key is made here and not at start-up, since nodes that share a database must share it.
    pub async fn sealing_key(&self, tx: &mut Tx) -> Result<MasterKey> {
        let stored = self.secrets(tx).await?;
        if !stored.is_empty() {
            return self.key_in_use(&stored);
        }
        Ok(self.vault.keys()?.newest().map_or_else(|| self.vault.add_key(), Ok)?)
    }

    /// Fails if secrets are stored and the master key is not theirs.
    pub async fn check_master_key(&self) -> Result<()> {
        self.check_key_of(&self.secrets(&self.db).await?)
    }

    pub fn check_key_of(&self, stored: &[Secret]) -> Result<()> {
        if stored.is_empty() { Ok(()) } else { self.key_in_use(stored).map(drop) }
    }

    /// Whether the master key is that of the stored secrets. `None` if there are none.
    pub async fn has_right_master_key(&self, tx: &mut Tx) -> Result<Option<bool>> {
        let stored = self.secrets(tx).await?;
        Ok((!stored.is_empty()).then(|| self.key_in_use(&stored).is_ok()))
    }

    pub fn key_in_use(&self, stored: &[Secret]) -> Result<MasterKey> {
        let keys = self.vault.keys()?;
        let outage =
            if keys.0.is_empty() { Outage::MasterKeyMissing } else { Outage::MasterKeyWrong };
        Ok(keys.in_use(stored).ok_or(outage)?.clone())
    }
}
