//! A desk with a runtime of its own, so that killing it also ends the work that it has spawned.

use desk::{Desk, Settings};
use tokio::{
    runtime::{Builder, Runtime},
    task::{JoinHandle, spawn_blocking},
};

use crate::act::{Act, Stopped};

pub type Underway = JoinHandle<platform::Result<Stopped>>;

pub struct Process(Option<(Runtime, Desk)>);

impl Process {
    pub async fn start(settings: Settings) -> Self {
        let runtime = Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let desk = runtime.spawn(Desk::open(settings)).await.unwrap().unwrap();
        Self(Some((runtime, desk)))
    }

    pub fn begin(&self, act: Act) -> Underway {
        let (runtime, desk) = self.0.as_ref().unwrap();
        runtime.spawn(act.perform(desk.clone()))
    }

    /// Every task stops where it is, and the database rolls back what was not committed.
    pub async fn kill(&mut self) {
        let running = self.0.take();
        spawn_blocking(move || drop(running)).await.unwrap();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // A plain drop would block, which tokio forbids inside another runtime.
        if let Some((runtime, _)) = self.0.take() {
            runtime.shutdown_background();
        }
    }
}
