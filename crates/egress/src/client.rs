use std::{error::Error, net::SocketAddr};

use reqwest::{
    ClientBuilder,
    dns::{Addrs, Name, Resolve, Resolving},
    redirect::Policy,
};

use crate::{check_host, rule::check_addresses};

type Failure = Box<dyn Error + Send + Sync>;

/// It follows no redirect, uses no proxy, and connects only to addresses that it has checked. An
/// address that is written into a URL is not resolved, so callers put it through [`check_host`].
pub fn client() -> ClientBuilder {
    // Fails only when a provider is already installed, which is as good.
    #[allow(deprecated, reason = "sqlx uses ring too, and a second provider is a long C build")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    reqwest::Client::builder()
        .user_agent(concat!("reseller-desk/", env!("CARGO_PKG_VERSION")))
        .dns_resolver(CheckingResolver)
        .redirect(Policy::none())
        .no_proxy()
}

/// The addresses of a host, all of which have been checked. Connect to these, and not to the name.
pub async fn resolve(host: &str) -> Result<Vec<SocketAddr>, Failure> {
    check_host(host)?;
    let addresses = Vec::from_iter(tokio::net::lookup_host((host, 0)).await?);
    check_addresses(host, addresses.iter().map(SocketAddr::ip))?;
    Ok(addresses)
}

struct CheckingResolver;

impl Resolve for CheckingResolver {
    fn resolve(&self, name: Name) -> Resolving {
        Box::pin(async move { Ok(Box::new(resolve(name.as_str()).await?.into_iter()) as Addrs) })
    }
}

/// Why a request broke, without its address, which can hold a secret.
pub fn root_cause(error: reqwest::Error) -> String {
    let error: &dyn std::error::Error = &error.without_url();
    std::iter::successors(Some(error), |&error| error.source()).last().unwrap_or(error).to_string()
}
