use std::{fmt, str::FromStr};

use model::Problem;
use url::Url;

/// A scheme, host and port to call in place of the vendor's own.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Endpoint(Url);

impl Endpoint {
    pub(crate) fn url(&self) -> Url {
        self.0.clone()
    }

    /// The `Host` header, which is signed. It includes a port if the address has one.
    pub(crate) fn host(&self) -> &str {
        self.0.authority()
    }
}

impl FromStr for Endpoint {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let url = Url::parse(text.trim()).map_err(|_| Problem::EndpointInvalid)?;
        let is_bare = url.as_str() == format!("{}/", url.origin().ascii_serialization());
        let is_loopback = url.host_str().is_some_and(model::is_loopback);
        match url.scheme() {
            "https" if is_bare => Ok(Self(url)),
            "http" if is_bare && is_loopback => Ok(Self(url)),
            "http" if is_bare => Err(Problem::EndpointNotHttps),
            _ => Err(Problem::EndpointInvalid),
        }
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.origin().ascii_serialization())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_http_is_for_loopback_only() {
        for allowed in
            ["http://127.0.0.1:9000", "http://localhost", "http://[::1]:81", "https://api.example"]
        {
            assert_eq!(allowed.parse::<Endpoint>().unwrap().to_string(), allowed);
        }
        for refused in ["http://api.example", "http://localhost.example"] {
            assert_eq!(refused.parse::<Endpoint>(), Err(Problem::EndpointNotHttps));
        }
    }

    #[test]
    fn an_endpoint_is_only_a_scheme_host_and_port() {
        for text in [
            "api.example",
            "ftp://api.example",
            "https://api.example/v2",
            "https://a:b@api.example",
        ] {
            assert_eq!(text.parse::<Endpoint>(), Err(Problem::EndpointInvalid), "{text}");
        }
    }
}
