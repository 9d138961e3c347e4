//! Signature V4, which the vendor's SDKs use, and the signature 1.0 of its document.

use jiff::Timestamp;
use secrecy::ExposeSecret;
use serde_json::Value;

use super::client::Service;
use crate::{
    Keys,
    digest::{hmac_sha256, sha256_hex},
    parameters::Form,
};

const V4_ALGORITHM: &str = "AWS4-HMAC-SHA256";

/// The parts of a POST that V4 covers.
pub(super) struct Signed<'a> {
    pub(super) service: Service,
    pub(super) host: &'a str,
    /// Already sorted and encoded.
    pub(super) query: &'a str,
    pub(super) content_type: &'a str,
    pub(super) body: &'a str,
}

/// Every signed header, and then `authorization`.
pub(super) fn v4_headers(
    keys: &Keys,
    request: &Signed<'_>,
    now: Timestamp,
) -> Vec<(&'static str, String)> {
    let Signed { service, host, query, content_type, body } = *request;
    let (utc_time, body_hash) = (now.strftime("%Y%m%dT%H%M%SZ").to_string(), sha256_hex(body));
    let utc_date = now.strftime("%Y%m%d").to_string();
    let scope = [utc_date.as_str(), service.region, service.name, "aws4_request"];

    // These must stay in alphabetical order.
    let mut headers = vec![
        ("content-type", content_type.to_owned()),
        ("host", host.to_owned()),
        ("x-amz-content-sha256", body_hash.clone()),
        ("x-amz-date", utc_time.clone()),
    ];
    if let Some(token) = &keys.token {
        headers.push(("x-ksc-security-token", token.expose_secret().to_owned()));
    }
    let names = headers.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(";");
    let lines: String = headers.iter().map(|(name, value)| format!("{name}:{value}\n")).collect();
    let canonical = ["POST", "/", query, &lines, &names, &body_hash].join("\n");
    let to_sign = [V4_ALGORITHM, &utc_time, &scope.join("/"), &sha256_hex(&canonical)].join("\n");

    let root_key = format!("AWS4{}", keys.secret.expose_secret()).into_bytes();
    let signing_key = scope.iter().fold(root_key, |key, part| hmac_sha256(&key, part));
    let authorization = format!(
        "{V4_ALGORITHM} Credential={}/{}, SignedHeaders={names}, Signature={}",
        keys.id.expose_secret(),
        scope.join("/"),
        hex::encode(hmac_sha256(&signing_key, &to_sign)),
    );
    headers.push(("authorization", authorization));
    headers
}

/// An action's parameters with the common ones and their signature.
pub(super) fn v1_form(
    keys: &Keys,
    service: Service,
    action: &str,
    parameters: &Value,
    now: Timestamp,
) -> Form {
    let mut form = Form::of(parameters);
    form.set("Accesskey", keys.id.expose_secret());
    form.set("Action", action);
    form.set("Region", service.region);
    form.set("Service", service.name);
    form.set("SignatureMethod", "HMAC-SHA256");
    form.set("SignatureVersion", "1.0");
    form.set("Timestamp", &now.strftime("%Y-%m-%dT%H:%M:%SZ").to_string());
    form.set("Version", service.version);
    if let Some(token) = &keys.token {
        form.set("SecurityToken", token.expose_secret());
    }
    form.set("Signature", &v1_signature(keys, &form));
    form
}

fn v1_signature(keys: &Keys, form: &Form) -> String {
    hex::encode(hmac_sha256(keys.secret.expose_secret().as_bytes(), &form.encoded()))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::kingsoft::TAGS;

    fn keys(secret: &str) -> Keys {
        Keys { id: "AKLTexample".into(), secret: secret.into(), token: None }
    }

    #[test]
    fn reproduces_the_vendors_example_of_1_0() {
        let keys = keys("OMovU5PTLh6y9E9Ioe3K411jt99VqyQSBXgAcDYlo49R3lvUIzb6e/efZCFDmtFlzw==");
        let form = Form::of(&json!({
            "Accesskey": "AKLTXQVF0pOmS6aahIrD5r0B3Q",
            "Service": "iam",
            "Action": "CreateUser",
            "Version": "2015-11-01",
            "Timestamp": "2021-08-12T02:47:36Z",
            "SignatureVersion": "1.0",
            "SignatureMethod": "HMAC-SHA256",
            "UserName": "Ttest",
            "RealName": "周四测试",
            "Email": "zsce@kkingsoft.com",
            "Remark": "~ce shi*%#|+",
        }));
        assert_eq!(
            v1_signature(&keys, &form),
            "fc9088ab845949dac4040be9b7ce7859068b5c21d4c400fec8ee0cefb777f659"
        );
    }

    /// The expected header was computed by `requests-aws4auth`, the signer of the vendor's SDK.
    #[test]
    fn signs_v4_as_the_vendors_sdk_does() {
        let request = Signed {
            service: TAGS,
            host: "tagv2.api.ksyun.com",
            query: "Action=CreateTag&Version=2020-09-01",
            content_type: "application/json",
            body: r#"{"Key":"环境","Value":"a b"}"#,
        };
        let now = "2026-11-01T01:00:00+08:00".parse().unwrap();
        assert_eq!(
            v4_headers(&keys("secret"), &request, now).pop().unwrap().1,
            "AWS4-HMAC-SHA256 Credential=AKLTexample/20261031/cn-beijing-6/tagv2/aws4_request, \
             SignedHeaders=content-type;host;x-amz-content-sha256;x-amz-date, \
             Signature=5e841313a14a994e1b36b793c4b23065994ffc7312ea65dc06bacd165218bd37"
        );
    }
}
