//! A connection's own thread. tokio's blocking pool would pass one job's statements around many
//! threads, each with cold caches and a heap that keeps what was freed.

use std::{
    io,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::mpsc,
    thread,
};

use anyhow::Context;
use tokio::sync::oneshot;

use crate::Result;

type Job = Box<dyn FnOnce() + Send>;

/// The thread ends when the last clone is dropped.
#[derive(Clone)]
pub(super) struct Worker(mpsc::Sender<Job>);

impl Worker {
    pub(super) fn start() -> io::Result<Self> {
        let (sender, jobs) = mpsc::channel::<Job>();
        thread::Builder::new().name("sqlite".into()).spawn(move || {
            for job in jobs {
                // Its caller learns of a panic from the missing answer.
                let _ = catch_unwind(AssertUnwindSafe(job));
            }
        })?;
        Ok(Self(sender))
    }

    /// `work` runs in its turn, whether or not the result is awaited.
    pub(super) fn run<T: Send + 'static, F: FnOnce() -> Result<T> + Send + 'static>(
        &self,
        work: F,
    ) -> impl Future<Output = Result<T>> + use<T, F> {
        let (tell, told) = oneshot::channel();
        let _ = self.0.send(Box::new(move || drop(tell.send(work()))));
        async { told.await.context("a statement was cut off")? }
    }
}
