//! The HmacSHA256 and HmacSHA1 signatures of API 2.0.

use base64::{Engine, engine::general_purpose::STANDARD};
use secrecy::ExposeSecret;

use crate::{
    Keys, Route, Signature,
    digest::{hmac_sha1, hmac_sha256},
    parameters::Form,
};

#[derive(Debug, Clone, Copy, strum::Display)]
pub(super) enum Algorithm {
    #[strum(serialize = "HmacSHA256")]
    Sha256,
    #[strum(serialize = "HmacSHA1")]
    Sha1,
}

impl Algorithm {
    pub(super) fn of(route: &Route) -> Self {
        if route.signature == Some(Signature::HmacSha1) { Self::Sha1 } else { Self::Sha256 }
    }
}

/// The value of the `Signature` parameter. `address` is the host and path.
pub(super) fn signature(
    keys: &Keys,
    algorithm: Algorithm,
    method: &str,
    address: &str,
    form: &Form,
) -> String {
    let to_sign = format!("{method}{address}?{}", form.unencoded());
    let secret = keys.secret.expose_secret().as_bytes();
    STANDARD.encode(match algorithm {
        Algorithm::Sha256 => hmac_sha256(secret, &to_sign),
        Algorithm::Sha1 => hmac_sha1(secret, &to_sign),
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn reproduces_both_of_the_vendors_examples() {
        let secret = "Gu5t9xGARNpq86cd98joQYCN3Cozk1qA".into();
        let keys = Keys { id: "".into(), secret, token: None };
        for (algorithm, expected) in [
            (Algorithm::Sha256, "0EEm/HtGRr/VJXTAD9tYMth1Bzm3lLHz5RCDv1GdM8s="),
            (Algorithm::Sha1, "nPVnY6njQmwQ8ciqbPl5Qe+Oru4="),
        ] {
            let form = Form::of(&json!({
                "Action": "DescribeInstances",
                "SecretId": "AKIDz8krbsJ5yKBZQpn74WFkmLPx3gnPhESA",
                "Timestamp": 1_465_185_768,
                "Nonce": 11886,
                "Region": "ap-guangzhou",
                "SignatureMethod": algorithm.to_string(),
                "InstanceIds.0": "ins-09dx96dg",
            }));
            let address = "cvm.api.qcloud.com/v2/index.php";
            assert_eq!(signature(&keys, algorithm, "GET", address, &form), expected);
        }
    }
}
