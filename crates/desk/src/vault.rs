//! Encrypts secrets at rest under the master key in the data folder.
//!
//! A sealed value is `KEY_ID:NONCE:CIPHERTEXT` in hex, by XChaCha20-Poly1305. What it belongs to
//! is the associated data, so a value copied to another row does not open.

use std::{
    fs,
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, anyhow, bail};
use chacha20poly1305::{
    XChaCha20Poly1305,
    aead::{Aead, KeyInit, Payload},
};
use secrecy::{ExposeSecret, SecretString};

use crate::random::{fingerprint, random_token};

const KEY_FILE: &str = "master.key";
const NONCE_BYTES: usize = 24;

#[derive(Clone)]
pub(crate) struct Vault {
    data_dir: PathBuf,
}

struct MasterKey {
    id: String,
    cipher: XChaCha20Poly1305,
}

impl Vault {
    pub(crate) fn new(data_dir: &Path) -> Self {
        Self { data_dir: data_dir.to_owned() }
    }

    pub(crate) fn seal(&self, secret: &SecretString, owner: &str) -> anyhow::Result<String> {
        // Made on first use and not at start-up, so that merely starting never stands a new key
        // in the place of a mislaid one.
        self.create_key_if_missing().with_context(|| format!("cannot create {KEY_FILE}"))?;
        let key = self.key()?;
        let nonce: [u8; NONCE_BYTES] = rand::random();
        let payload = Payload { msg: secret.expose_secret().as_bytes(), aad: owner.as_bytes() };
        let ciphertext =
            key.cipher.encrypt(&nonce.into(), payload).map_err(|_| anyhow!("cannot encrypt"))?;
        Ok(format!("{}:{}:{}", key.id, hex::encode(nonce), hex::encode(ciphertext)))
    }

    pub(crate) fn open(&self, sealed: &str, owner: &str) -> anyhow::Result<SecretString> {
        let key = self.key()?;
        let Some(rest) = sealed.strip_prefix(&format!("{}:", key.id)) else {
            bail!("this {KEY_FILE} is not the one that the keys were stored with");
        };
        let decrypt = || {
            let (nonce, ciphertext) = rest.split_once(':')?;
            let nonce: [u8; NONCE_BYTES] = hex::decode(nonce).ok()?.try_into().ok()?;
            let payload = Payload { msg: &hex::decode(ciphertext).ok()?, aad: owner.as_bytes() };
            String::from_utf8(key.cipher.decrypt(&nonce.into(), payload).ok()?).ok()
        };
        decrypt().map(SecretString::from).context("the stored keys are damaged")
    }

    fn key(&self) -> anyhow::Result<MasterKey> {
        let text = fs::read_to_string(self.data_dir.join(KEY_FILE))
            .with_context(|| format!("cannot read {KEY_FILE} in the data folder"))?;
        let bytes = hex::decode(text.trim()).unwrap_or_default();
        let cipher = XChaCha20Poly1305::new_from_slice(&bytes)
            .map_err(|_| anyhow!("{KEY_FILE} is damaged"))?;
        Ok(MasterKey { id: fingerprint(&bytes)[..8].to_owned(), cipher })
    }

    fn create_key_if_missing(&self) -> std::io::Result<()> {
        let path = self.data_dir.join(KEY_FILE);
        if path.try_exists()? {
            return Ok(());
        }
        // Readable by its owner only, and put in place whole: another process may be doing the same.
        let mut file = tempfile::NamedTempFile::new_in(&self.data_dir)?;
        writeln!(file, "{}", random_token())?;
        file.as_file().sync_all()?;
        match file.persist_noclobber(path) {
            Err(failure) if failure.error.kind() != ErrorKind::AlreadyExists => Err(failure.error),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sealed_value_opens_only_for_its_owner() {
        let folder = tempfile::tempdir().unwrap();
        let vault = Vault::new(folder.path());
        let sealed = vault.seal(&"hush".into(), "connection/1").unwrap();
        assert_eq!(vault.open(&sealed, "connection/1").unwrap().expose_secret(), "hush");
        assert!(vault.open(&sealed, "connection/2").is_err());
    }
}
