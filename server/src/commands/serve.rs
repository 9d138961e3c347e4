use std::{net::SocketAddr, sync::Arc};

use anyhow::{Context, Result};
use clap::Args;
use desk::Settings;
use tokio::net::TcpListener;

use super::{
    listen::{DEFAULT_ADDRESS, address, announce, bind, stop_signal},
    printing::Printing,
    sign_in::SignIn,
};
use crate::http::{Edge, Server, node_name};

#[derive(Args)]
pub struct Serve {
    /// The address and port to serve plain HTTP on
    #[arg(long, env = "DESK_LISTEN", value_name = "ADDR", value_parser = address, default_value = DEFAULT_ADDRESS)]
    listen: SocketAddr,
    /// An address and port for Prometheus to read /metrics on. It asks for no password
    #[arg(long, env = "DESK_METRICS_LISTEN", value_name = "ADDR", value_parser = address)]
    metrics_listen: Option<SocketAddr>,
    #[command(flatten)]
    edge: Edge,
    #[command(flatten)]
    sign_in: SignIn,
    #[command(flatten)]
    printing: Printing,
}

impl Serve {
    pub async fn run(self, settings: Settings) -> Result<()> {
        let Self { listen, metrics_listen, edge, sign_in, printing } = self;
        let printer = printing.printer()?;
        let desk = super::open(Settings {
            sign_in_rules: sign_in.rules(),
            fonts: printer.fonts.clone(),
            ..settings
        })
        .await?;
        let provider = sign_in.provider(edge.origin()).map(Arc::new);
        let (stop, listener) = (stop_signal()?, bind(listen).await?);
        let local_url = format!("http://{}", listener.local_addr()?);
        let metrics_listener = match metrics_listen {
            Some(address) => Some(TcpListener::bind(address).await.with_context(|| {
                format!("cannot listen on {address} (choose another address with --metrics-listen)")
            })?),
            None => None,
        };
        desk.join_as(&node_name(&listener)?).await?;
        let setup_token = desk.access.issue_setup_token().await?;
        announce(&format!("Reseller Desk is listening on {local_url}"));
        if let Some(token) = setup_token {
            let base = edge.origin().unwrap_or(local_url);
            announce(
                "There is no admin yet. Open this link to create one. It works once, within a day:",
            );
            announce(&format!("{base}{}", urls::setup(&token)));
        }
        if let Some(listener) = &metrics_listener {
            announce(&format!("Metrics are at http://{}/metrics", listener.local_addr()?));
        }
        Server { desk, listener, metrics_listener, edge, provider, printer, is_demo: false }
            .run(stop)
            .await
    }
}
