use anyhow::{Context, anyhow, bail};
use chacha20poly1305::{
    XChaCha20Poly1305,
    aead::{Aead, KeyInit, Payload},
};
use secrecy::{ExposeSecret, SecretString};

use super::stored::Secret;
use crate::fingerprint;

const NONCE_BYTES: usize = 24;

#[derive(Clone)]
pub struct MasterKey {
    pub id: String,
    cipher: XChaCha20Poly1305,
}

/// The keys in `master.key`, oldest first.
#[derive(Default)]
pub struct Keyring(pub(super) Vec<MasterKey>);

impl MasterKey {
    pub(super) fn from_hex(text: &str) -> Option<Self> {
        Some(Self::from_bytes(hex::decode(text).ok()?.try_into().ok()?))
    }

    pub fn from_bytes(bytes: [u8; 32]) -> Self {
        Self {
            id: fingerprint(bytes)[..8].to_owned(),
            cipher: XChaCha20Poly1305::new(&bytes.into()),
        }
    }

    pub fn seal(&self, secret: &SecretString, owner: &str) -> anyhow::Result<String> {
        let nonce: [u8; NONCE_BYTES] = rand::random();
        let payload = Payload { msg: secret.expose_secret().as_bytes(), aad: owner.as_bytes() };
        let ciphertext =
            self.cipher.encrypt(&nonce.into(), payload).map_err(|_| anyhow!("cannot encrypt"))?;
        Ok(format!("{}:{}:{}", self.id, hex::encode(nonce), hex::encode(ciphertext)))
    }

    pub fn has_sealed(&self, sealed: &str) -> bool {
        sealed.split_once(':').is_some_and(|(id, _)| id == self.id)
    }

    pub fn open(&self, sealed: &str, owner: &str) -> Option<SecretString> {
        let (nonce, ciphertext) = sealed.split_once(':')?.1.split_once(':')?;
        let nonce: [u8; NONCE_BYTES] = hex::decode(nonce).ok()?.try_into().ok()?;
        let payload = Payload { msg: &hex::decode(ciphertext).ok()?, aad: owner.as_bytes() };
        String::from_utf8(self.cipher.decrypt(&nonce.into(), payload).ok()?).ok().map(Into::into)
    }
}

impl Keyring {
    pub fn open(&self, sealed: &str, owner: &str) -> anyhow::Result<SecretString> {
        let Some(key) = self.0.iter().find(|key| key.has_sealed(sealed)) else {
            bail!("this master.key is not the one that the keys were stored with");
        };
        key.open(sealed, owner).context("the stored keys are damaged")
    }

    pub fn newest(mut self) -> Option<MasterKey> {
        self.0.pop()
    }

    /// The newest that has sealed one of `stored`. A newer one may not have reached every node yet.
    pub(super) fn in_use(&self, stored: &[Secret]) -> Option<&MasterKey> {
        self.0.iter().rfind(|key| stored.iter().any(|secret| key.has_sealed(&secret.sealed)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sealed_value_opens_only_for_its_owner() {
        let key = MasterKey::from_hex(&crate::random_token()).unwrap();
        let sealed = key.seal(&"hush".into(), "connection/1").unwrap();
        let keys = Keyring(vec![key]);
        assert_eq!(keys.open(&sealed, "connection/1").unwrap().expose_secret(), "hush");
        let moved = keys.open(&sealed, "connection/2").unwrap_err();
        assert_eq!(moved.to_string(), "the stored keys are damaged");
    }
}
