//! The outbound proxy. It is only ever asked for a tunnel, so it cannot read or answer a request.

use std::{fmt, sync::OnceLock};

use percent_encoding::percent_decode_str;
use url::Url;

use crate::{Direct, OffLimits, check_host, direct::is_loopback};

/// One for the process, so that no client can be built without it.
static INSTALLED: OnceLock<Proxy> = OnceLock::new();

pub struct Proxy {
    /// Without the credentials.
    url: Url,
    credentials: Option<(String, String)>,
    direct: Vec<Direct>,
}

/// It never quotes the address, which can hold a password.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadProxy {
    #[error(
        "give an address such as http://proxy.example:3128 or http://name:password@proxy.example:3128, \
         with any / ? # or @ in the password percent-encoded"
    )]
    Malformed,
    #[error(transparent)]
    OffLimits(#[from] OffLimits),
}

impl Proxy {
    pub fn new(address: &str, direct: Vec<Direct>) -> Result<Self, BadProxy> {
        let typed = Url::parse(address).map_err(|_| BadProxy::Malformed)?;
        let is_bare = typed.path() == "/" && typed.query().or(typed.fragment()).is_none();
        if !is_bare || !matches!(typed.scheme(), "http" | "https") {
            return Err(BadProxy::Malformed);
        }
        check_host(typed.host_str().unwrap_or_default())?;
        let decoded = |part| percent_decode_str(part).decode_utf8_lossy().into_owned();
        let credentials = (!typed.username().is_empty() || typed.password().is_some())
            .then(|| (decoded(typed.username()), decoded(typed.password().unwrap_or_default())));
        let url = typed.origin().ascii_serialization().parse().map_err(|_| BadProxy::Malformed)?;
        Ok(Self { url, credentials, direct })
    }

    /// For every client that is built from now on. The first one stays.
    pub fn install(self) {
        INSTALLED.get_or_init(|| self);
    }

    pub(crate) fn installed() -> Option<&'static Self> {
        INSTALLED.get()
    }

    pub(crate) fn carries(&self, url: &Url) -> bool {
        let is_direct = url.host().is_some_and(|host| {
            is_loopback(&host) || self.direct.iter().any(|one| one.covers(&host))
        });
        url.scheme() == "https" && !is_direct
    }

    pub(crate) fn for_client(&'static self) -> reqwest::Proxy {
        let proxy = reqwest::Proxy::custom(|url| self.carries(url).then(|| self.url.clone()));
        match &self.credentials {
            Some((name, password)) => proxy.basic_auth(name, password),
            None => proxy,
        }
    }
}

impl fmt::Display for Proxy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.url.authority())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loopback_and_the_listed_hosts_go_direct() {
        let direct =
            ["*.Corp.example", " 10.0.0.0/8", "2001:db8::1"].map(|one| one.parse().unwrap());
        let proxy = Proxy::new("http://proxy.example:3128", direct.into()).unwrap();
        for (url, is_carried) in [
            ("https://hooks.example", true),
            ("https://notcorp.example", true),
            ("https://corp.example.net", true),
            ("https://192.0.2.1", true),
            ("https://corp.example", false),
            ("https://chat.CORP.example.:8443", false),
            ("https://10.1.2.3", false),
            ("https://[2001:db8::1]", false),
            ("https://localhost", false),
            ("https://chat.localhost.", false),
            ("https://127.0.0.2", false),
            ("https://[::ffff:127.0.0.1]", false),
            ("https://[::1]", false),
        ] {
            assert_eq!(proxy.carries(&url.parse().unwrap()), is_carried, "{url}");
        }
        for wrong in ["", "*", "https://corp.example", "corp.example:443", "10.0.0.0/33"] {
            assert!(wrong.parse::<Direct>().unwrap_err().starts_with("give a name"), "{wrong}");
        }
    }

    #[test]
    fn the_credentials_are_decoded_and_kept_out_of_what_is_shown() {
        let proxy = Proxy::new("http://desk:p%40ss@proxy.example:3128/", Vec::new()).unwrap();
        assert_eq!(proxy.credentials, Some(("desk".into(), "p@ss".into())));
        assert_eq!(proxy.to_string(), "proxy.example:3128");
        for (address, fault) in [
            ("proxy.example:3128", BadProxy::Malformed),
            ("socks5://proxy.example/", BadProxy::Malformed),
            // Or its first digits would be shown as a port.
            ("http://desk:123/456@proxy.example", BadProxy::Malformed),
            ("http://desk:123#456@proxy.example", BadProxy::Malformed),
            ("http://[fe80::1]:3128", OffLimits.into()),
        ] {
            assert_eq!(Proxy::new(address, Vec::new()).err(), Some(fault), "{address}");
        }
    }
}
