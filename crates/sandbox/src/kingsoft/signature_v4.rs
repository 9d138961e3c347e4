//! Signature V4, in the `Authorization` header.

use sha2::{Digest, Sha256};

use super::{caller::Claim, request::Request};
use crate::{
    form,
    gateway::header,
    signing::{hmac_sha256, utc_time},
};

const ALGORITHM: &str = "AWS4-HMAC-SHA256";
const SCOPE_END: &str = "aws4_request";

/// `None` if a part is missing or malformed.
pub fn claim<'a>(request: &'a Request<'_>, authorization: &'a str) -> Option<Claim<'a>> {
    let parts = authorization.strip_prefix(ALGORITHM)?.strip_prefix(' ')?;
    let part = |prefix| parts.split(',').find_map(|part| part.trim().strip_prefix(prefix));
    let credential: Vec<&str> = part("Credential=")?.split('/').collect();
    let [key_id, date, region, service, SCOPE_END] = credential[..] else { return None };
    let time =
        header(request.head, "x-amz-date").filter(|time| time.split('T').next() == Some(date))?;
    let scope = [date, region, service, SCOPE_END];
    let request_hash =
        hex::encode(Sha256::digest(canonical_request(request, part("SignedHeaders=")?)?));
    let string_to_sign = [ALGORITHM, time, &scope.join("/"), &request_hash].join("\n");
    let sign = move |secret: &str| {
        let root_key = format!("AWS4{secret}").into_bytes();
        let key = scope.iter().try_fold(root_key, |key, part| hmac_sha256(&key, part))?;
        hmac_sha256(&key, &string_to_sign).map(hex::encode)
    };
    Some(Claim {
        key_id,
        token: header(request.head, "x-ksc-security-token").or(request.optional("SecurityToken")),
        service,
        region,
        signed_at: utc_time("%Y%m%dT%H%M%SZ", time)?,
        signature: part("Signature=")?,
        sign: Box::new(sign),
    })
}

fn canonical_request(request: &Request<'_>, signed_headers: &str) -> Option<String> {
    let (head, mut names) = (request.head, signed_headers.split(';').collect::<Vec<_>>());
    if !names.contains(&"host") {
        return None;
    }
    names.sort_unstable();
    let mut headers = String::new();
    for name in &names {
        let words: Vec<&str> = header(head, name)?.split_whitespace().collect();
        headers += &format!("{name}:{}\n", words.join(" "));
    }
    let lines = [
        head.method.as_str(),
        head.uri.path(),
        &form::canonical(&form::parse(&[form::query(head)])?),
        &headers,
        &names.join(";"),
        &hex::encode(Sha256::digest(request.body)),
    ];
    Some(lines.join("\n"))
}
