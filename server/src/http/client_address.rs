//! Works out where a request came from.

use std::{
    net::{IpAddr, SocketAddr},
    sync::Arc,
};

use axum::{
    extract::{ConnectInfo, Request, State},
    http::HeaderMap,
};
use ipnet::IpNet;
use platform_pages::web::ClientAddress;

pub async fn note(
    State(proxies): State<Arc<[IpNet]>>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    mut request: Request,
) -> Request {
    let address = client_of(peer.ip(), request.headers(), &proxies);
    request.extensions_mut().insert(ClientAddress(address));
    request
}

/// Each proxy appends the address that it heard from, so the list is true from its end up to the
/// first address that is not a trusted proxy's. Anything before that is the client's own claim.
fn client_of(peer: IpAddr, headers: &HeaderMap, proxies: &[IpNet]) -> IpAddr {
    let lines = headers.get_all("x-forwarded-for").into_iter().rev();
    let mut claims =
        lines.flat_map(|line| line.as_bytes().rsplit(|&byte| byte == b',')).map(address_in);
    let mut client = peer.to_canonical();
    while proxies.iter().any(|range| range.contains(&client))
        && let Some(earlier) = claims.next().flatten()
    {
        client = earlier.to_canonical();
    }
    client
}

/// Some proxies add the port.
fn address_in(claim: &[u8]) -> Option<IpAddr> {
    let claim = str::from_utf8(claim).ok()?.trim();
    claim.parse().ok().or_else(|| Some(claim.parse::<SocketAddr>().ok()?.ip()))
}

#[cfg(test)]
mod tests {
    use axum::http::HeaderValue;

    use super::*;

    #[test]
    fn a_forwarded_address_counts_only_as_far_as_trusted_proxies_vouch_for_it() {
        let proxies = ["10.0.0.0/8".parse().unwrap()];
        for (peer, lines, client) in [
            ("192.0.2.9", &["198.51.100.1"][..], "192.0.2.9"),
            ("10.0.0.1", &[], "10.0.0.1"),
            ("10.0.0.1", &["192.0.2.9"], "192.0.2.9"),
            ("::ffff:10.0.0.1", &["::ffff:192.0.2.9"], "192.0.2.9"),
            ("10.0.0.1", &["198.51.100.1, 192.0.2.9, 10.0.0.2"], "192.0.2.9"),
            ("10.0.0.1", &["10.0.0.3, 198.51.100.1", "192.0.2.9"], "192.0.2.9"),
            ("10.0.0.1", &["云, 192.0.2.9:4711"], "192.0.2.9"),
            ("10.0.0.1", &["[2001:db8::9]:4711"], "2001:db8::9"),
            ("10.0.0.1", &["198.51.100.1, unknown"], "10.0.0.1"),
        ] {
            let mut headers = HeaderMap::new();
            for line in lines {
                headers
                    .append("x-forwarded-for", HeaderValue::from_bytes(line.as_bytes()).unwrap());
            }
            assert_eq!(
                client_of(peer.parse().unwrap(), &headers, &proxies).to_string(),
                client,
                "{lines:?}"
            );
        }
    }
}
