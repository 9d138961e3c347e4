//! Who signed a request, by either scheme.
//!
//! The vendor's document lists no errors of its gateway, so the codes here are guesses.

use jiff::Timestamp;

use super::{request::Request, signature_v1, signature_v4};
use crate::{
    gateway::header,
    keys::{Keyring, Role},
    refusal::Refusal,
};

/// The vendor states no limit. This is Tencent's.
const MAX_SKEW_SECONDS: u64 = 5 * 60;

pub struct Caller<'a> {
    pub key_id: &'a str,
    pub role: Role,
    pub service: &'a str,
    pub region: &'a str,
}

/// What a request says about its own signature.
pub struct Claim<'a> {
    pub key_id: &'a str,
    pub token: Option<&'a str>,
    pub service: &'a str,
    pub region: &'a str,
    pub signed_at: Timestamp,
    pub signature: &'a str,
    /// The signature that a secret would give this request.
    pub sign: Signer<'a>,
}

type Signer<'a> = Box<dyn Fn(&str) -> Option<String> + 'a>;

impl<'a> Caller<'a> {
    pub fn verify(
        keyring: &Keyring,
        request: &'a Request<'_>,
        now: Timestamp,
    ) -> Result<Self, Refusal> {
        let claim = match header(request.head, "authorization") {
            Some(authorization) => signature_v4::claim(request, authorization),
            None if request.optional("Signature").is_some() => signature_v1::claim(request),
            None => {
                return Err(Refusal::new("MissingAuthenticationToken", "The call is not signed."));
            }
        };
        let Claim { key_id, token, service, region, signed_at, signature, sign } = claim
            .ok_or_else(|| {
                Refusal::new(
                    "IncompleteSignature",
                    "Part of the signature is missing or malformed.",
                )
            })?;
        let known = keyring.find(key_id).filter(|(keys, _)| keys.token.as_deref() == token);
        let (keys, role) = known
            .ok_or_else(|| Refusal::new("InvalidClientTokenId", "No key has this id and token."))?;
        if sign(&keys.secret).as_deref() != Some(signature) {
            return Err(mismatch("The signature does not fit the request."));
        }
        if signed_at.as_second().abs_diff(now.as_second()) > MAX_SKEW_SECONDS {
            // A wrong clock has no code of its own, so clients go by these first two words.
            return Err(mismatch(format!(
                "Signature expired: {signed_at} is over five minutes from {now:.0}."
            )));
        }
        Ok(Self { key_id, role, service, region })
    }
}

pub fn mismatch(message: impl Into<String>) -> Refusal {
    Refusal::new("SignatureDoesNotMatch", message)
}
