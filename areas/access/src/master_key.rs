//! A new key is on disk, beside the old ones, before one transaction reseals everything under it.
//! So wherever this stops, the file opens all that is stored.

use anyhow::anyhow;
use model::Permission;
use platform::{prelude::*, vault::MasterKey};

use crate::{
    AccessDesk, Actor,
    audit::{Action, Entry},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rotated {
    pub key_id: String,
    pub resealed: usize,
    /// The owners of what no key opens, as after one was lost. These stay as they are.
    pub unreadable: Vec<String>,
}

impl AccessDesk {
    /// Adds the next key to the file without using it, so that it can be given to every node first.
    /// Returns its id.
    pub async fn prepare_master_key(&self, actor: &Actor) -> Result<String> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        Ok(self.old_and_next_key(&mut tx).await?.1.id)
    }

    pub async fn rotate_master_key(&self, actor: &Actor) -> Result<Rotated> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        let (old, next) = self.old_and_next_key(&mut tx).await?;
        let rotated = self.reseal_secrets(&next, &mut tx).await?;
        let entry = Entry {
            old_value: Some(old.id),
            new_value: Some(next.id),
            ..Entry::by(actor, Action::MasterKeyRotated, "")
        };
        self.audit(&mut tx, entry).await?;
        tx.commit().await?;
        Ok(rotated)
    }

    /// Goes on under a new key, and with it a new audit chain. What the lost key sealed stays, in case
    /// it turns up. Returns the owners of that.
    pub async fn replace_lost_master_key(&self, actor: &Actor) -> Result<Vec<String>> {
        actor.require(Permission::ManageSettings)?;
        let mut tx = self.db.write().await?;
        // A file that cannot be read may well be the right one.
        self.vault.keys()?;
        if self.has_right_master_key(&mut tx).await? != Some(false) {
            return Err(anyhow!("no master key is lost, so nothing was changed").into());
        }
        let key = self.vault.add_key()?;
        self.begin_chain(&key, &mut tx).await?;
        self.audit(&mut tx, Entry::by(actor, Action::MasterKeyReplaced, "")).await?;
        self.audit(&mut tx, Entry::by(actor, Action::AuditResealed, "")).await?;
        let lost =
            self.secrets(&mut tx).await?.into_iter().filter(|one| !key.has_sealed(&one.sealed));
        let owners = lost.map(|secret| secret.owner).collect();
        tx.commit().await?;
        Ok(owners)
    }

    /// A key that was prepared, or left by a rotation that stopped, is the next.
    async fn old_and_next_key(&self, tx: &mut Tx) -> Result<(MasterKey, MasterKey)> {
        let stored = self.secrets(tx).await?;
        if stored.is_empty() {
            return Err(anyhow!("no secret is stored yet, so there is no key to rotate").into());
        }
        let old = self.key_in_use(&stored)?;
        let prepared = self.vault.keys()?.newest().filter(|newest| newest.id != old.id);
        Ok((old, prepared.map_or_else(|| self.vault.add_key(), Ok)?))
    }

    pub async fn reseal_secrets(&self, key: &MasterKey, tx: &mut Tx) -> Result<Rotated> {
        let keys = self.vault.keys()?;
        let mut rotated = Rotated { key_id: key.id.clone(), resealed: 0, unreadable: Vec::new() };
        for secret in self.secrets(&mut *tx).await? {
            if key.has_sealed(&secret.sealed) {
                continue;
            }
            let Ok(plain) = keys.open(&secret.sealed, &secret.owner) else {
                rotated.unreadable.push(secret.owner);
                continue;
            };
            // By its text, which is unique, because it may stand inside JSON.
            let column = || Sql::name(secret.place.column);
            sql!("UPDATE")
                .then(Sql::name(secret.place.table))
                .then(sql!("SET").then(column()).then(sql!("= REPLACE(")).then(column()))
                .then(sql!(", ?, ?)", secret.sealed, key.seal(&plain, &secret.owner)?))
                .then(sql!("WHERE").then(column()))
                .then(sql!("LIKE ?", format!("%{}%", secret.sealed)))
                .run(&mut *tx)
                .await?;
            rotated.resealed += 1;
        }
        Ok(rotated)
    }
}
