use hmac::{Hmac, KeyInit, Mac};
use jiff::{Timestamp, civil::DateTime, tz::Offset};
use sha1::Sha1;
use sha2::Sha256;

pub fn hmac_sha256(key: &[u8], message: &str) -> Option<Vec<u8>> {
    let mac = Hmac::<Sha256>::new_from_slice(key).ok()?.chain_update(message);
    Some(mac.finalize().into_bytes().to_vec())
}

pub fn hmac_sha1(key: &[u8], message: &str) -> Option<Vec<u8>> {
    let mac = Hmac::<Sha1>::new_from_slice(key).ok()?.chain_update(message);
    Some(mac.finalize().into_bytes().to_vec())
}

/// Reads a time that is written in `format` and names no offset.
pub fn utc_time(format: &str, text: &str) -> Option<Timestamp> {
    Offset::UTC.to_timestamp(DateTime::strptime(format, text).ok()?).ok()
}
