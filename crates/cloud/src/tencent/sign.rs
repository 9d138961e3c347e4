//! The TC3-HMAC-SHA256 signature.

use jiff::Timestamp;
use secrecy::ExposeSecret;

use crate::{
    Keys,
    digest::{hmac_sha256, sha256_hex},
};

const ALGORITHM: &str = "TC3-HMAC-SHA256";
const SIGNED_HEADERS: &str = "content-type;host";

/// The parts of a request that the signature covers.
pub(super) struct Signed<'a> {
    pub(super) service: &'a str,
    pub(super) method: &'a str,
    pub(super) host: &'a str,
    pub(super) query: &'a str,
    pub(super) content_type: &'a str,
    pub(super) body: &'a str,
}

/// The value of the `Authorization` header.
pub(super) fn authorization(keys: &Keys, request: &Signed<'_>, now: Timestamp) -> String {
    let Signed { service, method, host, query, content_type, body } = request;
    let utc_date = now.strftime("%Y-%m-%d").to_string();
    let scope = [utc_date.as_str(), service, "tc3_request"];

    let headers = format!("content-type:{content_type}\nhost:{host}\n");
    let canonical = [*method, "/", query, &headers, SIGNED_HEADERS, &sha256_hex(body)].join("\n");
    let to_sign = format!(
        "{ALGORITHM}\n{}\n{}\n{}",
        now.as_second(),
        scope.join("/"),
        sha256_hex(&canonical)
    );

    let root_key = format!("TC3{}", keys.secret.expose_secret()).into_bytes();
    let signing_key = scope.iter().fold(root_key, |key, part| hmac_sha256(&key, part));
    format!(
        "{ALGORITHM} Credential={}/{}, SignedHeaders={SIGNED_HEADERS}, Signature={}",
        keys.id.expose_secret(),
        scope.join("/"),
        hex::encode(hmac_sha256(&signing_key, &to_sign)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    const POST: Signed<'_> = Signed {
        service: "cvm",
        method: "POST",
        host: "cvm.tencentcloudapi.com",
        query: "",
        content_type: "application/json; charset=utf-8",
        body: r#"{"Limit": 1, "Filters": [{"Values": ["unnamed"], "Name": "instance-name"}]}"#,
    };

    fn sign(secret: &str, request: &Signed<'_>, now: Timestamp) -> String {
        authorization(&Keys { id: "AKID".into(), secret: secret.into(), token: None }, request, now)
    }

    #[test]
    fn reproduces_the_vendors_post_example() {
        let now = Timestamp::from_second(1_551_113_065).unwrap();
        assert_eq!(
            sign("Gu5t9xGARNpq86cd98joQYCN3*******", &POST, now),
            "TC3-HMAC-SHA256 Credential=AKID/2019-02-25/cvm/tc3_request, SignedHeaders=content-type;host, \
             Signature=c492e8e41437e97a620b728c301bb8d17e7dc0c17eeabce80c20cd70fc3a78ff"
        );
    }

    #[test]
    fn reproduces_the_vendors_get_example() {
        let get = Signed {
            method: "GET",
            query: "Limit=10&Offset=0",
            content_type: "application/x-www-form-urlencoded",
            body: "",
            ..POST
        };
        let header = sign(
            "Gu5t9xGARNpq86cd98joQYCN3EXAMPLE",
            &get,
            Timestamp::from_second(1_539_084_154).unwrap(),
        );
        assert!(
            header.ends_with("=5da7a33f6993f0614b047e5df4582db9e9bf4672ba50567dba16c6ccf174c474"),
            "{header}"
        );
    }

    #[test]
    fn the_scope_carries_the_utc_date() {
        let header = sign("secret", &POST, "2026-11-01T01:00:00+08:00".parse().unwrap());
        assert!(header.contains("/2026-10-31/cvm/"), "{header}");
    }
}
