//! Signature 1.0, which covers a form and travels in it.

use super::{caller::Claim, request::Request};
use crate::{
    form,
    signing::{hmac_sha256, utc_time},
};

const DEFAULT_REGION: &str = "cn-beijing-6";

/// `None` if a part is missing or malformed.
pub fn claim<'a>(request: &'a Request<'_>) -> Option<Claim<'a>> {
    let scheme = (request.optional("SignatureVersion")?, request.optional("SignatureMethod")?);
    if scheme != ("1.0", "HMAC-SHA256") {
        return None;
    }
    let mut signed = request.form.clone();
    signed.remove("Signature");
    let string_to_sign = form::canonical(&signed);
    Some(Claim {
        key_id: request.optional("Accesskey")?,
        token: request.optional("SecurityToken"),
        service: request.optional("Service")?,
        region: request.optional("Region").unwrap_or(DEFAULT_REGION),
        signed_at: utc_time("%Y-%m-%dT%H:%M:%SZ", request.optional("Timestamp")?)?,
        signature: request.optional("Signature")?,
        sign: Box::new(move |secret| {
            hmac_sha256(secret.as_bytes(), &string_to_sign).map(hex::encode)
        }),
    })
}
