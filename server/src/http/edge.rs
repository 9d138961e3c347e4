//! The settings for what stands between the desk and its users.

use std::{net::IpAddr, num::NonZeroU32};

use clap::{Args, value_parser};
use ipnet::IpNet;
use url::Url;

const REQUESTS_A_MINUTE: NonZeroU32 = NonZeroU32::new(3000).expect("it is not zero");
const TIMEOUT_SECONDS: u64 = 60;

#[derive(Args)]
pub struct Edge {
    /// The address that people open, if a reverse proxy is in front
    #[arg(long, env = "DESK_PUBLIC_URL", value_name = "URL", value_parser = read_origin)]
    pub public_url: Option<Url>,
    /// An address or range whose X-Forwarded-For is believed. Repeat it, or use commas
    #[arg(long = "trusted-proxy", env = "DESK_TRUSTED_PROXY", value_name = "RANGE", value_delimiter = ',', value_parser = range,
        default_value = "127.0.0.1,::1")]
    pub trusted_proxies: Vec<IpNet>,
    /// How many requests one address may make in a minute
    #[arg(long, env = "DESK_RATE_LIMIT", value_name = "N", default_value_t = REQUESTS_A_MINUTE)]
    pub rate_limit: NonZeroU32,
    /// How long an answer may take to begin
    #[arg(long, env = "DESK_REQUEST_TIMEOUT", value_name = "SECONDS", default_value_t = TIMEOUT_SECONDS,
        value_parser = value_parser!(u64).range(1..=3600))]
    pub request_timeout: u64,
}

impl Default for Edge {
    fn default() -> Self {
        Self {
            public_url: None,
            trusted_proxies: Vec::new(),
            rate_limit: REQUESTS_A_MINUTE,
            request_timeout: TIMEOUT_SECONDS,
        }
    }
}

impl Edge {
    /// The public address, with no slash at its end.
    pub fn origin(&self) -> Option<String> {
        self.public_url.as_ref().map(|url| url.origin().ascii_serialization())
    }

    pub fn is_https(&self) -> bool {
        self.public_url.as_ref().is_some_and(|url| url.scheme() == "https")
    }
}

pub fn read_origin(text: &str) -> Result<Url, &'static str> {
    let is_bare = |url: &Url| url.as_str() == format!("{}/", url.origin().ascii_serialization());
    Url::parse(text)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https") && is_bare(url))
        .ok_or("give a scheme and host with no path, such as https://desk.example")
}

fn range(text: &str) -> Result<IpNet, &'static str> {
    let text = text.trim();
    match text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from)) {
        Ok(range) if range.prefix_len() == 0 => {
            Err("that would let anyone choose their own address")
        }
        range => range.map_err(|_| "give an address or a range, such as 127.0.0.1 or 10.0.0.0/8"),
    }
}
