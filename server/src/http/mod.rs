//! Puts the pages, the API and the static files behind one listener.

mod assets;
mod client_address;
mod edge;
mod guards;
mod health;
mod limits;
mod outages;
mod sessions;

use std::{net::SocketAddr, sync::Arc, time::Duration};

use anyhow::Result;
use app::{AlertWording, Site};
use axum::{Router, middleware};
use desk::Desk;
use identity::Provider;
use tokio::{net::TcpListener, sync::oneshot};
use tower_http::limit::RequestBodyLimitLayer;

pub use self::edge::Edge;
use self::limits::Limits;
use crate::{api, workers};

pub const MAX_BODY_BYTES: usize = 256 * 1024;
/// Long enough for an allocation on its way to hear back.
const SHUTDOWN_PATIENCE: Duration = Duration::from_secs(12);

pub struct Server {
    pub desk: Desk,
    pub listener: TcpListener,
    pub edge: Edge,
    pub provider: Option<Arc<Provider>>,
    pub is_demo: bool,
}

impl Server {
    /// Serves and does the background work until `stop` ends.
    pub async fn run(self, stop: impl Future<Output = ()>) -> Result<()> {
        let limits = Arc::new(Limits::new(
            self.edge.rate_limit,
            Duration::from_secs(self.edge.request_timeout),
        ));
        let router =
            self.router(limits.clone())?.into_make_service_with_connect_info::<SocketAddr>();
        // The address that we listen on would mean nothing to someone reading a message elsewhere.
        let mut workers = workers::start(&self.desk, AlertWording { origin: self.edge.origin() });
        workers.spawn(limits.keep_forgetting());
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

    fn router(&self, limits: Arc<Limits>) -> Result<Router> {
        let is_https = self.edge.is_https();
        let site = Site {
            desk: self.desk.clone(),
            assets_path: assets::PATH,
            has_islands: assets::HAS_ISLANDS,
            is_demo: self.is_demo,
            is_https,
            public_origin: self.edge.origin(),
            provider: self.provider.clone(),
        };
        let pages = app::router(site.clone())
            .layer(RequestBodyLimitLayer::new(MAX_BODY_BYTES))
            .merge(app::upload_router(site))
            .layer(sessions::layer(self.desk.clone(), is_https))
            .layer(middleware::from_fn(outages::explain));
        let all = guards::refuse_cross_site_posts(pages, self.edge.origin())?
            .merge(api::router(self.desk.clone()))
            .merge(health::router(self.desk.clone()))
            .merge(assets::router())
            .layer(middleware::from_fn_with_state(limits, limits::enforce))
            .layer(middleware::map_request_with_state(
                Arc::from(&*self.edge.trusted_proxies),
                client_address::note,
            ));
        // axum lists its routes in no other way. A test checks each one's permission from this line.
        tracing::debug!("serving {all:?}");
        Ok(guards::on_every_reply(all, is_https))
    }
}
