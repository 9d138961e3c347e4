use std::{fmt, str::FromStr};

use model::Problem;
use url::{Host, Url};

/// Leaves room in a host's 253 characters for a service's name.
const MAX_ROOT_CHARS: usize = 249;
const MAX_LABEL_CHARS: usize = 63;

/// A scheme, host and port to call in place of the vendor's own.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Endpoint(Url);

impl Endpoint {
    /// As parsing, which also reads stored ones, with the rule on where the desk may connect to.
    pub fn typed(text: &str) -> Result<Self, Problem> {
        let host = Url::parse(text.trim()).ok().and_then(|url| Some(url.host_str()?.to_owned()));
        egress::check_host(&host.unwrap_or_default()).map_err(|_| Problem::HostOffLimits)?;
        text.parse()
    }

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

/// What follows a service's name in the hosts of one enterprise zone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RootDomain(String);

impl RootDomain {
    pub const USUAL: &str = "api3.finance.cloud.tencent.com";
}

impl Default for RootDomain {
    fn default() -> Self {
        Self(Self::USUAL.to_owned())
    }
}

impl FromStr for RootDomain {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let name = text.trim().to_ascii_lowercase();
        let is_label = |label: &str| {
            (1..=MAX_LABEL_CHARS).contains(&label.len())
                && label.trim_matches('-') == label
                && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        };
        let is_name = name.len() <= MAX_ROOT_CHARS
            && name.split('.').all(is_label)
            && matches!(Host::parse(&name), Ok(Host::Domain(_)));
        is_name.then_some(Self(name)).ok_or(Problem::NotADomain)
    }
}

impl fmt::Display for RootDomain {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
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
    fn a_metadata_address_cannot_be_typed_but_a_stored_one_still_opens() {
        for text in
            ["https://169.254.169.254", "http://169.254.169.254/latest", "https://[fe80::1]:8443"]
        {
            assert_eq!(Endpoint::typed(text), Err(Problem::HostOffLimits), "{text}");
        }
        assert!("https://169.254.169.254".parse::<Endpoint>().is_ok());
        assert_eq!(Endpoint::typed("https://10.0.0.8").unwrap().to_string(), "https://10.0.0.8");
    }

    #[test]
    fn a_root_domain_is_only_a_dns_name() {
        let root: RootDomain = " API3.Zone-1.Example ".parse().unwrap();
        assert_eq!(root.to_string(), "api3.zone-1.example");
        assert_eq!(RootDomain::USUAL.parse(), Ok(RootDomain::default()));
        for text in [
            "",
            "192.0.2.1",
            "https://zone.example",
            "zone.example:443",
            "zone.example/v3",
            "a@zone.example",
            ".zone.example",
            "-zone.example",
            "区.example",
        ] {
            assert_eq!(text.parse::<RootDomain>(), Err(Problem::NotADomain), "{text}");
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
