//! Puts the pages, the API and the static files behind one listener.

mod assets;
mod guards;
mod health;
mod sessions;

use std::time::Duration;

use anyhow::Result;
use app::{AlertWording, Site};
use axum::Router;
use desk::Desk;
use tokio::{net::TcpListener, sync::oneshot};
use tower_http::limit::RequestBodyLimitLayer;
use url::Url;

use crate::{api, workers};

pub const MAX_BODY_BYTES: usize = 256 * 1024;
/// Long enough for an allocation on its way to hear back.
const SHUTDOWN_PATIENCE: Duration = Duration::from_secs(12);

pub struct Server {
    pub desk: Desk,
    pub listener: TcpListener,
    /// Where people reach it, if that is through a proxy.
    pub public_url: Option<Url>,
    pub is_demo: bool,
}

impl Server {
    /// Serves and does the background work until `stop` ends.
    pub async fn run(self, stop: impl Future<Output = ()>) -> Result<()> {
        let router = self.router()?;
        // The address that we listen on would mean nothing to someone reading a message elsewhere.
        let origin = self.public_url.as_ref().map(|url| url.origin().ascii_serialization());
        let _workers = workers::start(&self.desk, AlertWording { origin });
        let (drain, draining) = oneshot::channel();
        let serving = axum::serve(self.listener, router)
            .with_graceful_shutdown(async { draining.await.unwrap_or(()) });
        let deadline = async {
            stop.await;
            let _ = drain.send(());
            tokio::time::sleep(SHUTDOWN_PATIENCE).await;
        };
        let served = tokio::select! {
            served = serving => served,
            () = deadline => Ok(()),
        };
        let _ = tokio::time::timeout(SHUTDOWN_PATIENCE, self.desk.stop_sending()).await;
        Ok(served?)
    }

    fn router(&self) -> Result<Router> {
        let site = Site {
            desk: self.desk.clone(),
            assets_path: assets::PATH,
            has_islands: assets::HAS_ISLANDS,
            is_demo: self.is_demo,
        };
        let is_https = self.public_url.as_ref().is_some_and(|url| url.scheme() == "https");
        let pages = app::router(site.clone())
            .layer(RequestBodyLimitLayer::new(MAX_BODY_BYTES))
            .merge(app::upload_router(site))
            .layer(sessions::layer(self.desk.clone(), is_https));
        let all = guards::refuse_cross_site_posts(pages, self.public_url.as_ref())?
            .merge(api::router(self.desk.clone()))
            .merge(health::router(self.desk.clone()))
            .merge(assets::router());
        Ok(guards::on_every_reply(all))
    }
}
