//! The background work of a running server.

use std::time::Duration;

use desk::Desk;
use platform::{Result, nodes::REPORT_EVERY};
use tokio::task::JoinSet;
use wording::{alerts::AlertWording, invoices::Printer};

const CREDIT_EVERY: Duration = Duration::from_secs(1);
const SYNC_EVERY: Duration = Duration::from_secs(2);
/// Also the shortest time between two messages to a chat, of which WeCom takes twenty a minute.
const WATCH_EVERY: Duration = Duration::from_secs(4);
const SWEEP_EVERY: Duration = Duration::from_mins(10);
/// More than can start while one waits out a vendor that hangs.
const MAX_OVERLAPPING_ROUNDS: usize = 64;

/// The work stops when the result is dropped.
pub fn start(
    desk: &Desk,
    node_name: String,
    wording: AlertWording,
    printer: Printer,
) -> JoinSet<()> {
    let mut workers = JoinSet::new();
    workers.spawn(repeat(CREDIT_EVERY, desk.clone(), async |desk| {
        desk.credit.work_on_allocations().await
    }));
    workers.spawn(repeat(CREDIT_EVERY, desk.clone(), async |desk| {
        desk.credit.work_on_batches().await
    }));
    workers.spawn(repeat(CREDIT_EVERY, desk.clone(), async |desk| {
        desk.credit.work_on_suspensions().await
    }));
    workers
        .spawn(repeat(WATCH_EVERY, desk.clone(), async |desk| desk.credit.work_on_top_ups().await));
    workers.spawn(repeat(WATCH_EVERY, desk.clone(), async |desk| {
        desk.credit.approvals().expire().await
    }));
    workers.spawn(repeat(WATCH_EVERY, desk.clone(), async |desk| desk.watch_for_alerts().await));
    workers.spawn(repeat(WATCH_EVERY, desk.clone(), move |desk| {
        let wording = wording.clone();
        async move { desk.workflow.deliver_alerts(&wording).await }
    }));
    workers.spawn(repeat(SYNC_EVERY, desk.clone(), move |desk| {
        let printer = printer.clone();
        async move { desk.billing.deliver_invoices(&printer).await }
    }));
    workers.spawn(repeat(SYNC_EVERY, desk.clone(), async |desk| desk.sync_what_is_due().await));
    workers.spawn(repeat(SYNC_EVERY, desk.clone(), async |desk| {
        desk.connections.read_due_balances().await
    }));
    workers.spawn(repeat(SYNC_EVERY, desk.clone(), async |desk| {
        desk.resources.read_due_quotas().await
    }));
    workers.spawn(repeat(SWEEP_EVERY, desk.clone(), async |desk| desk.sweep().await));
    workers.spawn(repeat(REPORT_EVERY, desk.clone(), move |desk| {
        let name = node_name.clone();
        async move { desk.report_alive(&name).await }
    }));
    workers
}

/// A round does not wait for the last one, so an hour of bills does not hold up a minute's credit.
/// Each is a task of its own, so one that panics takes no other along.
async fn repeat<F>(pause: Duration, desk: Desk, round: impl Fn(Desk) -> F)
where
    F: Future<Output = Result<()>> + Send + 'static,
{
    let mut rounds = JoinSet::new();
    loop {
        while let Some(ended) = rounds.try_join_next() {
            if let Ok(Err(error)) = ended {
                tracing::error!("background work failed: {error}");
            }
        }
        if rounds.len() < MAX_OVERLAPPING_ROUNDS {
            rounds.spawn(round(desk.clone()));
        }
        tokio::time::sleep(pause).await;
    }
}
