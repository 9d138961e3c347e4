use std::net::SocketAddr;

use anyhow::Result;
use clap::Args;
use desk::Desk;
use url::Url;

use super::listen::{DEFAULT_ADDRESS, address, announce, bind, stop_signal};
use crate::http::Server;

#[derive(Args)]
pub struct Serve {
    /// The address and port to serve plain HTTP on
    #[arg(long, env = "DESK_LISTEN", value_name = "ADDR", value_parser = address, default_value = DEFAULT_ADDRESS)]
    listen: SocketAddr,
    /// The address that people open, if a reverse proxy is in front
    #[arg(long, env = "DESK_PUBLIC_URL", value_name = "URL", value_parser = origin)]
    public_url: Option<Url>,
}

fn origin(text: &str) -> Result<Url, &'static str> {
    let is_bare = |url: &Url| url.as_str() == format!("{}/", url.origin().ascii_serialization());
    Url::parse(text)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https") && is_bare(url))
        .ok_or("give a scheme and host with no path, such as https://desk.example")
}

impl Serve {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let Self { listen, public_url } = self;
        let (stop, listener) = (stop_signal()?, bind(listen).await?);
        let local_url = format!("http://{}", listener.local_addr()?);
        let setup_token = desk.issue_setup_token().await?;
        announce(&format!("Reseller Desk is listening on {local_url}"));
        if let Some(token) = setup_token {
            let base =
                public_url.as_ref().map_or(local_url, |url| url.origin().ascii_serialization());
            announce(
                "There is no admin yet. Open this link to create one. It works once, within a day:",
            );
            announce(&format!("{base}{}", app::setup_path(&token)));
        }
        Server { desk, listener, public_url, is_demo: false }.run(stop).await
    }
}
