//! Checks API 2.0's signature, and that a request comes only once.

use std::collections::HashMap;

use axum::http::Method;
use base64::{Engine, engine::general_purpose::STANDARD};
use jiff::Timestamp;

use super::{PATH, codes, parameters::Parameters};
use crate::{
    keys::Role,
    refusal::Refusal,
    signing::{hmac_sha1, hmac_sha256},
    state::State,
};

const MAX_SKEW_SECONDS: u64 = 2 * 60 * 60;

/// Each key's nonces, with the second at which they were signed.
#[derive(Default)]
pub struct Nonces(HashMap<(String, i64), i64>);

impl Nonces {
    /// False if it was used before. A nonce is forgotten once its timestamp alone would refuse it.
    fn spend(&mut self, key_id: &str, nonce: i64, signed_at: i64, now: Timestamp) -> bool {
        self.0.retain(|_, signed_at| is_fresh(*signed_at, now));
        let entry = (key_id.to_owned(), nonce);
        !self.0.contains_key(&entry) && self.0.insert(entry, signed_at).is_none()
    }
}

pub fn verify(
    state: &mut State,
    method: &Method,
    host: &str,
    parameters: &Parameters,
    now: Timestamp,
) -> Result<Role, Refusal> {
    let (key_id, signature) = (parameters.required("SecretId")?, parameters.required("Signature")?);
    let (signed_at, nonce) = (parameters.positive("Timestamp")?, parameters.positive("Nonce")?);
    let found = state.keyring.find(key_id);
    let (keys, role) =
        found.ok_or_else(|| Refusal::new(codes::NO_SUCH_KEY, "No key has this id."))?;
    let failure = |message| Err(Refusal::new(codes::AUTHENTICATION_FAILED, message));
    if parameters.optional("Token").filter(|token| !token.is_empty()) != keys.token.as_deref() {
        return failure("The token is not this key's.");
    }
    if expected_signature(method, host, parameters, &keys.secret).as_deref() != Some(signature) {
        return failure("The signature does not match the request.");
    }
    if !is_fresh(signed_at, now) {
        return Err(Refusal::new(
            codes::REPLAY,
            format!("Timestamp is over two hours from {now:.0}."),
        ));
    }
    if !state.nonces.spend(key_id, nonce, signed_at, now) {
        return Err(Refusal::new(codes::REPLAY, "This Nonce has been used."));
    }
    Ok(role)
}

fn is_fresh(signed_at: i64, now: Timestamp) -> bool {
    signed_at.abs_diff(now.as_second()) <= MAX_SKEW_SECONDS
}

fn expected_signature(
    method: &Method,
    host: &str,
    parameters: &Parameters,
    secret: &str,
) -> Option<String> {
    let signed = parameters.0.iter().filter(|(name, _)| *name != "Signature");
    let pairs: Vec<String> =
        signed.map(|(name, value)| format!("{}={value}", name.replace('_', "."))).collect();
    let mac = match parameters.optional("SignatureMethod") {
        Some("HmacSHA256") => hmac_sha256,
        _ => hmac_sha1,
    };
    let string_to_sign = format!("{method}{host}{PATH}?{}", pairs.join("&"));
    Some(STANDARD.encode(mac(secret.as_bytes(), &string_to_sign)?))
}
