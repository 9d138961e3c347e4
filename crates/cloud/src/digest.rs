//! The hashes that signatures are made of.

use hmac::{Hmac, KeyInit, Mac};
use sha1::Sha1;
use sha2::{Digest, Sha256};

pub(crate) fn sha256_hex(text: &str) -> String {
    hex::encode(Sha256::digest(text))
}

pub(crate) fn hmac_sha256(key: &[u8], text: &str) -> Vec<u8> {
    mac::<Hmac<Sha256>>(key, text)
}

pub(crate) fn hmac_sha1(key: &[u8], text: &str) -> Vec<u8> {
    mac::<Hmac<Sha1>>(key, text)
}

fn mac<M: KeyInit + Mac>(key: &[u8], text: &str) -> Vec<u8> {
    let mac = M::new_from_slice(key).expect("HMAC takes a key of any length");
    mac.chain_update(text).finalize().into_bytes().to_vec()
}
