//! What the commands that run until stopped have in common.

use std::{
    io,
    io::Write,
    net::{SocketAddr, ToSocketAddrs},
};

use anyhow::{Context, Result};
use tokio::net::TcpListener;

pub const DEFAULT_ADDRESS: &str = "127.0.0.1:8080";

pub fn address(text: &str) -> Result<SocketAddr, String> {
    let found = text.to_socket_addrs().ok().and_then(|all| all.min_by_key(SocketAddr::is_ipv6));
    found.ok_or_else(|| format!("give an address and a port, such as {DEFAULT_ADDRESS}"))
}

pub fn loopback_address(text: &str) -> Result<SocketAddr, String> {
    Some(address(text)?)
        .filter(|address| address.ip().is_loopback())
        .ok_or_else(|| format!("this command listens on loopback only, such as {DEFAULT_ADDRESS}"))
}

pub async fn bind(address: SocketAddr) -> Result<TcpListener> {
    let advice = || format!("cannot listen on {address} (choose another address with --listen)");
    TcpListener::bind(address).await.with_context(advice)
}

/// Prints whole lines. A reader that has gone, as `head` does, is no reason to stop serving.
pub fn announce(lines: &str) {
    let _ = io::stdout().write_all(format!("{lines}\n").as_bytes());
}

/// Ends on Ctrl-C or SIGTERM. Both are caught from this call on, not from the first poll.
#[cfg(unix)]
pub fn stop_signal() -> Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
pub fn stop_signal() -> Result<impl Future<Output = ()>> {
    Ok(async { tokio::signal::ctrl_c().await.unwrap_or(()) })
}
