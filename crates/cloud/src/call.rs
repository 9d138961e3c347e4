//! What writing a request and reading a reply have in common at every vendor.

use model::{Cause, VendorFailure};
use reqwest::{
    StatusCode,
    header::{HeaderMap, HeaderValue},
};
use secrecy::ExposeSecret;

use crate::{Access, Endpoint, Result, digest::sha256_hex, transport::Action};

/// One action, asked with one account's keys.
pub(crate) struct Call<'a> {
    pub(crate) access: &'a Access,
    pub(crate) action: Action,
}

impl Call<'_> {
    pub(crate) fn lane(&self, service: &str) -> String {
        let key = sha256_hex(self.access.keys.id.expose_secret());
        format!("{}/{service}/{}", &key[..16], self.action.name)
    }

    pub(crate) fn question(&self, service: &str, parameters: &str) -> String {
        sha256_hex(&format!("{} {:?} {parameters}", self.lane(service), self.access.route))
    }

    pub(crate) fn endpoint_or(&self, usual_host: &str) -> Result<Endpoint> {
        match &self.access.route.endpoint {
            Some(endpoint) => Ok(endpoint.clone()),
            None => format!("https://{usual_host}")
                .parse()
                .map_err(|_| self.failure(Cause::Unreachable, "the service has no address")),
        }
    }

    pub(crate) fn headers(&self, pairs: &[(&'static str, &str)]) -> Result<HeaderMap> {
        let mut headers = HeaderMap::new();
        for &(name, value) in pairs {
            let mut value = HeaderValue::from_str(value).map_err(|_| {
                self.failure(Cause::WrongKey, "the key holds characters that cannot be sent")
            })?;
            value.set_sensitive(name == "authorization" || name.ends_with("-token"));
            headers.insert(name, value);
        }
        Ok(headers)
    }

    pub(crate) fn failure(&self, cause: Cause, message: &str) -> VendorFailure {
        self.action.failure(cause, self.access.keys.quote(message))
    }

    /// A failure that the vendor gave a code.
    pub(crate) fn coded_failure(&self, cause: Cause, code: &str, message: &str) -> VendorFailure {
        VendorFailure { code: Some(self.access.keys.quote(code)), ..self.failure(cause, message) }
    }

    /// Fails on any status but 200, for a reply that holds no error of the vendor's own.
    pub(crate) fn check_status(&self, status: StatusCode) -> Result<()> {
        match status {
            StatusCode::OK => Ok(()),
            StatusCode::TOO_MANY_REQUESTS => Err(self.failure(Cause::Throttled, "HTTP 429")),
            _ => Err(self.failure(Cause::VendorFault, &format!("HTTP {status}"))),
        }
    }
}
