//! A loopback relay in front of the vendor, which can hold a call at a chosen point.

use std::sync::{Arc, Mutex};

use tokio::{
    io::AsyncWriteExt,
    net::{TcpListener, TcpStream},
    sync,
    sync::oneshot,
};

use crate::{harness::ALLOCATE, http::Message, vendor::Vendor};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Point {
    BeforeAllocating,
    AfterAllocating,
    /// The reply goes out of date while it is held.
    AfterReading,
}

/// Sending on it lets the held call go on. Dropping it loses the call.
pub type Release = oneshot::Sender<()>;

pub struct Wire {
    pub endpoint: String,
    vendor: sync::Mutex<Vendor>,
    trap: Mutex<Option<(Point, oneshot::Sender<Release>)>>,
}

impl Wire {
    /// It lasts as long as the runtime.
    pub async fn start(vendor: Vendor) -> Arc<Self> {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let endpoint = format!("http://{}", listener.local_addr().unwrap());
        let wire = Arc::new(Self { endpoint, vendor: vendor.into(), trap: Mutex::default() });
        let shared = wire.clone();
        tokio::spawn(async move {
            loop {
                tokio::spawn(shared.clone().relay(listener.accept().await.unwrap().0));
            }
        });
        wire
    }

    /// Waits until no call is half way through it.
    pub async fn vendor(&self) -> sync::MutexGuard<'_, Vendor> {
        self.vendor.lock().await
    }

    /// Holds the next call that gets to `point`, unless the receiver has been dropped by then.
    pub fn hold_next(&self, point: Point) -> oneshot::Receiver<Release> {
        let (caught, receiver) = oneshot::channel();
        *self.trap.lock().unwrap() = Some((point, caught));
        receiver
    }

    async fn relay(self: Arc<Self>, mut desk: TcpStream) -> Option<()> {
        loop {
            let request = Message::read(&mut desk).await?;
            let is_allocation = request.action() == ALLOCATE;
            if is_allocation {
                self.pass(Point::BeforeAllocating).await?;
            }
            let reply = self.vendor().await.answer(&request).await;
            self.pass(if is_allocation { Point::AfterAllocating } else { Point::AfterReading })
                .await?;
            desk.write_all(&reply?.bytes).await.ok()?;
        }
    }

    async fn pass(&self, point: Point) -> Option<()> {
        let trap = self.trap.lock().unwrap().take_if(|(wanted, _)| *wanted == point);
        let (release, released) = oneshot::channel();
        match trap.map(|(_, caught)| caught.send(release)) {
            Some(Ok(())) => released.await.ok(),
            _ => Some(()),
        }
    }
}
