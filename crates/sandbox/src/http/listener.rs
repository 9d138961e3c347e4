//! A TCP listener that keeps hold of its sockets. Faults need that to break one connection, and
//! shutdown needs it to be complete when it returns instead of some time later.

use std::{
    future::poll_fn,
    io,
    net::{self, Shutdown, SocketAddr},
    sync::{Arc, Mutex, MutexGuard, PoisonError, Weak},
    task::{Context, Poll, ready},
    time::Duration,
};

use axum::{extract::connect_info::Connected, serve::IncomingStream};
use tokio::net::{TcpListener, TcpStream};

/// Accepting fails when file descriptors run out, and retrying at once would only spin.
const PAUSE_AFTER_FAILED_ACCEPT: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub struct Listener(Arc<Mutex<Sockets>>);

struct Sockets {
    listening: Option<TcpListener>,
    connected: Vec<Weak<net::TcpStream>>,
}

/// A second handle on the socket that a request came over.
#[derive(Debug, Clone)]
pub struct Connection(Arc<net::TcpStream>);

impl Connection {
    pub fn sever(&self) {
        // This fails only if the peer has already gone.
        let _ = self.0.shutdown(Shutdown::Both);
    }
}

impl Listener {
    pub async fn bind(address: SocketAddr) -> io::Result<(Self, SocketAddr)> {
        let socket = TcpListener::bind(address).await?;
        let bound = socket.local_addr()?;
        let sockets = Sockets { listening: Some(socket), connected: Vec::new() };
        Ok((Self(Arc::new(Mutex::new(sockets))), bound))
    }

    pub fn close(&self) {
        let mut sockets = self.sockets();
        sockets.listening = None;
        for socket in sockets.connected.drain(..).filter_map(|socket| socket.upgrade()) {
            Connection(socket).sever();
        }
    }

    fn poll_accept(&self, context: &mut Context<'_>) -> Poll<io::Result<(TcpStream, Connection)>> {
        let mut sockets = self.sockets();
        let Some(listening) = &sockets.listening else { return Poll::Pending };
        let stream = ready!(listening.poll_accept(context))?.0.into_std()?;
        stream.set_nodelay(true)?;
        let handle = Arc::new(stream.try_clone()?);
        sockets.connected.retain(|socket| socket.strong_count() > 0);
        sockets.connected.push(Arc::downgrade(&handle));
        Poll::Ready(Ok((TcpStream::from_std(stream)?, Connection(handle))))
    }

    fn sockets(&self) -> MutexGuard<'_, Sockets> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl axum::serve::Listener for Listener {
    type Io = TcpStream;
    /// axum hands a connection's "address" to its handlers, which is where the handle must go.
    type Addr = Connection;

    async fn accept(&mut self) -> (TcpStream, Connection) {
        loop {
            match poll_fn(|context| self.poll_accept(context)).await {
                Ok(accepted) => return accepted,
                Err(_) => tokio::time::sleep(PAUSE_AFTER_FAILED_ACCEPT).await,
            }
        }
    }

    fn local_addr(&self) -> io::Result<Connection> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

impl Connected<IncomingStream<'_, Listener>> for Connection {
    fn connect_info(stream: IncomingStream<'_, Listener>) -> Self {
        stream.remote_addr().clone()
    }
}
