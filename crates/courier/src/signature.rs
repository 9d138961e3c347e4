use base64::{Engine, prelude::BASE64_STANDARD};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

const ENCODED_PREFIX: &str = "whsec_";

/// The key that a secret stands for. `None` if it claims to be encoded and is not.
pub(crate) fn key_of(secret: &str) -> Option<Vec<u8>> {
    match secret.strip_prefix(ENCODED_PREFIX) {
        Some(encoded) => BASE64_STANDARD.decode(encoded).ok(),
        None => Some(secret.into()),
    }
}

/// The `webhook-signature` header of the Standard Webhooks specification.
pub(crate) fn standard(key: &[u8], id: &str, timestamp: i64, body: &str) -> String {
    format!("v1,{}", hmac_base64(key, &format!("{id}.{timestamp}.{body}")))
}

/// Feishu signs an empty message, with the time and the secret as the key.
pub(crate) fn feishu(secret: &str, timestamp: i64) -> String {
    hmac_base64(format!("{timestamp}\n{secret}").as_bytes(), "")
}

fn hmac_base64(key: &[u8], text: &str) -> String {
    let mac = Hmac::<Sha256>::new_from_slice(key).expect("HMAC takes a key of any length");
    BASE64_STANDARD.encode(mac.chain_update(text).finalize().into_bytes())
}
