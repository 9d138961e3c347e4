//! Checks a TC3-HMAC-SHA256 signature.

use axum::http::request::Parts;
use jiff::{Timestamp, tz::Offset};
use sha2::{Digest, Sha256};

use super::{Refusal, header, required_header};
use crate::{
    keys::{Keyring, Role},
    signing::hmac_sha256,
};

const ALGORITHM: &str = "TC3-HMAC-SHA256";
const SCOPE_END: &str = "tc3_request";
const MAX_SKEW_SECONDS: u64 = 5 * 60;

pub struct Caller<'a> {
    pub key_id: &'a str,
    pub role: Role,
    pub service: &'a str,
}

pub fn verify<'a>(
    keyring: &Keyring,
    head: &'a Parts,
    body: &[u8],
    now: Timestamp,
) -> Result<Caller<'a>, Refusal> {
    let claim = header(head, "authorization").and_then(Claim::parse).ok_or_else(|| {
        Refusal::new("AuthFailure.InvalidAuthorization", "Authorization is missing or malformed.")
    })?;
    let signed_at = fresh_timestamp(head, now)?;
    let (keys, role) = keyring
        .find(claim.key_id)
        .ok_or_else(|| Refusal::new("AuthFailure.SecretIdNotFound", "No key has this id."))?;
    if header(head, "x-tc-token").filter(|token| !token.is_empty()) != keys.token.as_deref() {
        return Err(Refusal::new("AuthFailure.TokenFailure", "The token is not this key's."));
    }
    let failure = |message| Err(Refusal::new("AuthFailure.SignatureFailure", message));
    if claim.date != Offset::UTC.to_datetime(signed_at).date().to_string() {
        return failure("The scope's date is not the UTC date of the timestamp.");
    }
    if claim.expected_signature(head, body, &keys.secret).as_deref() != Some(claim.signature) {
        return failure("The signature does not match the request.");
    }
    Ok(Caller { key_id: claim.key_id, role, service: claim.service })
}

fn fresh_timestamp(head: &Parts, now: Timestamp) -> Result<Timestamp, Refusal> {
    let signed_at = required_header(head, "X-TC-Timestamp")?
        .parse()
        .ok()
        .and_then(|second| Timestamp::from_second(second).ok())
        .ok_or_else(|| Refusal::new("InvalidParameter", "X-TC-Timestamp is not Unix seconds."))?;
    if signed_at.as_second().abs_diff(now.as_second()) > MAX_SKEW_SECONDS {
        let message = format!("Signed at {signed_at}, over five minutes from {now:.0}.");
        return Err(Refusal::new("AuthFailure.SignatureExpire", message));
    }
    Ok(signed_at)
}

/// What the `Authorization` header says.
struct Claim<'a> {
    key_id: &'a str,
    date: &'a str,
    service: &'a str,
    signed_headers: &'a str,
    signature: &'a str,
}

impl<'a> Claim<'a> {
    fn parse(authorization: &'a str) -> Option<Self> {
        let parts = authorization.strip_prefix(ALGORITHM)?.strip_prefix(' ')?;
        let part = |prefix| parts.split(',').find_map(|part| part.trim().strip_prefix(prefix));
        let credential: Vec<&str> = part("Credential=")?.split('/').collect();
        let [key_id, date, service, SCOPE_END] = credential[..] else { return None };
        let (signed_headers, signature) = (part("SignedHeaders=")?, part("Signature=")?);
        let signs = |name| signed_headers.split(';').any(|signed| signed == name);
        let claim = Self { key_id, date, service, signed_headers, signature };
        (signs("content-type") && signs("host")).then_some(claim)
    }

    /// `None` when a header that it claims to sign was not sent.
    fn expected_signature(&self, head: &Parts, body: &[u8], secret: &str) -> Option<String> {
        let mut names: Vec<&str> = self.signed_headers.split(';').collect();
        names.sort_unstable();
        let mut headers = String::new();
        for name in &names {
            headers += &format!("{name}:{}\n", header(head, name)?.trim().to_lowercase());
        }
        let canonical_request = [
            head.method.as_str(),
            head.uri.path(),
            head.uri.query().unwrap_or_default(),
            &headers,
            &names.join(";"),
            &hex::encode(Sha256::digest(body)),
        ];
        let scope = [self.date, self.service, SCOPE_END];
        let string_to_sign = [
            ALGORITHM,
            header(head, "x-tc-timestamp")?,
            &scope.join("/"),
            &hex::encode(Sha256::digest(canonical_request.join("\n"))),
        ];
        let root_key = format!("TC3{secret}").into_bytes();
        let key = scope.iter().try_fold(root_key, |key, part| hmac_sha256(&key, part))?;
        hmac_sha256(&key, &string_to_sign.join("\n")).map(hex::encode)
    }
}
