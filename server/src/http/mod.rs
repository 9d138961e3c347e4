//! Puts the pages, the API and the static files behind one listener.

mod assets;
mod client_address;
mod edge;
mod guards;
mod health;
mod limits;
mod observe;
mod outages;
mod scheme;
mod sessions;

use std::{net::SocketAddr, sync::Arc, time::Duration};

use anyhow::Result;
use axum::{Router, middleware};
use desk::Desk;
use identity::Provider;
use platform_pages::web::Site;
use tokio::{net::TcpListener, sync::oneshot, time::timeout};
use tower_http::limit::RequestBodyLimitLayer;
use wording::alerts::AlertWording;

pub use self::edge::{Edge, read_origin};
use self::limits::Limits;
use crate::{api, metrics, metrics::RequestMetrics, workers};

pub const MAX_BODY_BYTES: usize = 256 * 1024;
/// Long enough for an allocation on its way to hear back.
const SHUTDOWN_PATIENCE: Duration = Duration::from_secs(12);
const LEAVING_PATIENCE: Duration = Duration::from_secs(3);

pub struct Server {
    pub desk: Desk,
    pub listener: TcpListener,
    pub metrics_listener: Option<TcpListener>,
    pub edge: Edge,
    pub provider: Option<Arc<Provider>>,
    pub printer: wording::invoices::Printer,
    pub is_demo: bool,
}

impl Server {
    /// Serves and does the background work until `stop` ends.
    pub async fn run(self, stop: impl Future<Output = ()>) -> Result<()> {
        let limits = Arc::new(Limits::new(
            self.edge.rate_limit,
            Duration::from_secs(self.edge.request_timeout),
        ));
        let requests = RequestMetrics::new()?;
        let router = self.router(limits.clone(), requests.clone())?;
        let router = router.into_make_service_with_connect_info::<SocketAddr>();
        // The address that we listen on would mean nothing to someone reading a message elsewhere.
        let wording = AlertWording { origin: self.edge.origin() };
        let mut workers =
            workers::start(&self.desk, node_name(&self.listener)?, wording, self.printer);
        workers.spawn(limits.keep_forgetting());
        if let Some(listener) = self.metrics_listener {
            let serving = axum::serve(listener, metrics::router(self.desk.clone(), requests));
            // It never ends by itself: axum waits out a failure to accept.
            workers.spawn(async { serving.await.unwrap_or(()) });
        }
        let (drain, draining) = oneshot::channel();
        let serving = axum::serve(self.listener, router)
            .with_graceful_shutdown(async { draining.await.unwrap_or(()) });
        // As a task, so that the thread which accepts a connection can also answer it.
        let mut serving = tokio::spawn(serving.into_future());
        let deadline = async {
            stop.await;
            tracing::info!("stopping: open requests and sends may finish");
            let _ = drain.send(());
            tokio::time::sleep(SHUTDOWN_PATIENCE).await;
        };
        let served = tokio::select! {
            served = &mut serving => served.unwrap_or_else(|panic| Err(panic.into())),
            () = deadline => Ok(()),
        };
        serving.abort();
        if timeout(SHUTDOWN_PATIENCE, self.desk.stop_sending()).await.is_err() {
            tracing::warn!("something that was sent has had no answer, and is left in doubt");
        }
        workers.shutdown().await;
        if !matches!(timeout(LEAVING_PATIENCE, self.desk.leave()).await, Ok(Ok(()))) {
            tracing::warn!("cannot give back this node's leases, which end by themselves");
        }
        Ok(served?)
    }

    fn router(&self, limits: Arc<Limits>, requests: RequestMetrics) -> Result<Router> {
        let is_https = self.edge.is_https();
        let site = Site {
            desk: self.desk.clone(),
            assets_path: assets::PATH,
            has_islands: assets::HAS_ISLANDS,
            is_demo: self.is_demo,
            is_https,
            public_origin: self.edge.origin(),
            provider: self.provider.clone(),
            printer: self.printer.clone(),
        };
        let mut pages = desk_pages::router(site.clone())
            .layer(RequestBodyLimitLayer::new(MAX_BODY_BYTES))
            .merge(desk_pages::upload_router(site))
            .layer(sessions::layer(self.desk.clone(), is_https))
            .layer(middleware::from_fn(outages::explain));
        if self.edge.public_url.is_none() {
            pages = pages.layer(middleware::from_fn(scheme::secure_cookies));
        }
        let all = guards::refuse_cross_site_posts(pages, self.edge.origin())?
            .merge(api::router(self.desk.clone(), self.printer.clone()))
            .merge(health::router(self.desk.clone()))
            .merge(assets::router())
            .layer(middleware::from_fn_with_state(limits, limits::enforce));
        Ok(guards::on_every_reply(all, is_https)
            .layer(middleware::from_fn_with_state(requests, observe::observe))
            .layer(middleware::map_request_with_state(
                Arc::from(&*self.edge.trusted_proxies),
                client_address::note,
            )))
    }
}

/// The same after a restart, and different from that of any other node.
pub fn node_name(listener: &TcpListener) -> Result<String> {
    let host = whoami::hostname().unwrap_or_default();
    Ok(format!("{host} {}", listener.local_addr()?))
}

/// The method and path of every route that can hold data.
pub fn routes() -> Vec<(&'static str, String)> {
    let ours = desk_pages::routes().chain(health::PATHS.map(|path| ("GET", path)));
    ours.map(|(method, path)| (method, path.to_owned())).chain(api::routes()).collect()
}
