//! The one port that every imitated service shares.

mod control;
mod download;
mod exchange;
mod listener;

use std::{io, net::SocketAddr};

use axum::{
    Router,
    routing::{any, get},
};
use tokio::task::JoinHandle;

use self::listener::{Connection, Listener};
use crate::{state::Shared, tencent::legacy};

pub struct Server {
    address: SocketAddr,
    listener: Listener,
    accepting: JoinHandle<io::Result<()>>,
}

impl Server {
    pub async fn start(address: SocketAddr, shared: Shared) -> io::Result<Self> {
        let (listener, address) = Listener::bind(address).await?;
        let routes = Router::new()
            .route("/", any(exchange::serve_call))
            .route(legacy::PATH, any(exchange::serve_call))
            .route("/files/{name}", get(download::serve_file))
            .nest("/_sandbox", control::routes())
            .with_state(shared)
            .into_make_service_with_connect_info::<Connection>();
        let accepting = tokio::spawn(axum::serve(listener.clone(), routes).into_future());
        Ok(Self { address, listener, accepting })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.listener.close();
        self.accepting.abort();
    }
}
