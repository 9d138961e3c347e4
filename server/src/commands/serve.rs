use std::{net::SocketAddr, sync::Arc};

use anyhow::Result;
use clap::Args;
use desk::Settings;

use super::listen::{DEFAULT_ADDRESS, address, announce, bind, stop_signal};
use super::sign_in::SignIn;
use crate::http::{Edge, Server};

#[derive(Args)]
pub struct Serve {
    /// The address and port to serve plain HTTP on
    #[arg(long, env = "DESK_LISTEN", value_name = "ADDR", value_parser = address, default_value = DEFAULT_ADDRESS)]
    listen: SocketAddr,
    #[command(flatten)]
    edge: Edge,
    #[command(flatten)]
    sign_in: SignIn,
}

impl Serve {
    pub async fn run(self, settings: Settings) -> Result<()> {
        let Self { listen, edge, sign_in } = self;
        let desk = super::open(Settings { sign_in_rules: sign_in.rules(), ..settings }).await?;
        let provider = sign_in.provider(edge.origin()).map(Arc::new);
        let (stop, listener) = (stop_signal()?, bind(listen).await?);
        let local_url = format!("http://{}", listener.local_addr()?);
        let setup_token = desk.issue_setup_token().await?;
        announce(&format!("Reseller Desk is listening on {local_url}"));
        if let Some(token) = setup_token {
            let base = edge.origin().unwrap_or(local_url);
            announce(
                "There is no admin yet. Open this link to create one. It works once, within a day:",
            );
            announce(&format!("{base}{}", app::setup_path(&token)));
        }
        if edge.public_url.is_some() && edge.trusted_proxies.is_empty() {
            tracing::warn!("without --trusted-proxy, every request seems to come from the proxy");
        }
        Server { desk, listener, edge, provider, is_demo: false }.run(stop).await
    }
}
