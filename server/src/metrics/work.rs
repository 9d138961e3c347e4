//! The metrics of background work.

use access::Actor;
use credit::allocations::State;
use desk::{Desk, status::Status};
use prometheus::{IntCounterVec, IntGaugeVec, Opts, Registry, Result};

/// What the database says, which is the same on every node.
pub struct Stored {
    status: Status,
    allocations: Vec<(State, usize)>,
}

impl Stored {
    pub async fn read(desk: &Desk) -> platform::Result<Self> {
        // Only whoever started the server can open this listener.
        let actor = Actor::command_line("metrics");
        let status = desk.status(&actor).await?;
        Ok(Self { status, allocations: desk.allocations_by_state(&actor).await? })
    }

    pub fn add_to(&self, registry: &Registry) -> Result<()> {
        let gauge = |name: &str, help: &str, labels: &[&str]| {
            let gauge = IntGaugeVec::new(Opts::new(name, help), labels)?;
            registry.register(Box::new(gauge.clone())).map(|()| gauge)
        };
        let Status { syncs, channels, invoice_mail, nodes } = &self.status;

        let allocations = gauge("desk_allocations", "Allocations in each state.", &["state"])?;
        for (state, count) in &self.allocations {
            set(&allocations, &[&state.to_string()], *count);
        }

        let labels = ["connection", "kind"];
        let help = "When the last successful run began, or 0 if there was none.";
        let read_at = gauge("desk_sync_last_success_timestamp_seconds", help, &labels)?;
        let failing = gauge("desk_sync_failing", "Whether the latest run failed.", &labels)?;
        for sync in syncs {
            let labels = [sync.connection.as_str(), &sync.kind.to_string()];
            set(&read_at, &labels, sync.read_at.map_or(0, |at| at.as_second()));
            set(&failing, &labels, sync.is_failing());
        }

        let outbox = gauge("desk_outbox_messages", "Messages not delivered.", &["state"])?;
        let alerts: usize = channels.iter().map(|one| one.waiting_messages).sum();
        set(&outbox, &["waiting"], alerts + invoice_mail.waiting);
        set(
            &outbox,
            &["abandoned"],
            channels.iter().map(|one| one.abandoned_messages).sum::<usize>(),
        );
        let failing = gauge("desk_channels_failing", "Channels whose latest attempt failed.", &[])?;
        set(&failing, &[], channels.iter().filter(|one| one.failure.is_some()).count());

        let seen = gauge("desk_nodes", "Servers that share the database.", &["state"])?;
        for (state, is_silent) in [("running", false), ("silent", true)] {
            set(&seen, &[state], nodes.iter().filter(|node| node.is_silent == is_silent).count());
        }
        Ok(())
    }
}

pub fn add_vendor_calls(desk: &Desk, registry: &Registry) -> Result<()> {
    let options = Opts::new("desk_vendor_calls_total", "This node's attempts to call a vendor.");
    let calls = IntCounterVec::new(options, &["action", "outcome"])?;
    for call in desk.vendor_calls() {
        let outcome = call.failure.map_or("ok".into(), |cause| cause.to_string().replace('-', "_"));
        calls.with_label_values(&[call.action, &outcome]).inc_by(call.count);
    }
    registry.register(Box::new(calls))
}

fn set(gauge: &IntGaugeVec, labels: &[&str], value: impl TryInto<i64>) {
    gauge.with_label_values(labels).set(value.try_into().unwrap_or(i64::MAX));
}
