//! A node stops in the middle of its work, as a paused machine does, and wakes much later.
//! A future that nobody polls is such a node.

use std::{
    pin::{Pin, pin},
    sync::Arc,
    task::{Context, Wake, Waker},
    time::Duration,
};

use connections::runs::Part;
use credit::allocations::{Ending, State};
use desk::{Desk, Settings};
use platform::Outage;
use sandbox::Fault;
use tokio::sync::Notify;

use crate::{
    credit::{suspensions::typed_suspension, top_ups::rule},
    harness::*,
};

const FORCE: &str = "ForceQN";

/// It must wait for its turn to call, so a test can always stop it before it signs.
async fn paced_node(world: &World) -> Desk {
    Desk::open(Settings { keep_vendor_rate_limits: true, ..world.settings() }).await.unwrap()
}

async fn make_next_call_wait(world: &World) {
    let free_at = (world.clock.now() + Duration::from_secs(10)).as_microsecond();
    world.storage.execute(&format!("UPDATE call_slots SET free_at = {free_at}")).await;
}

#[derive(Default)]
struct StepEnded(Notify);

impl Wake for StepEnded {
    fn wake(self: Arc<Self>) {
        self.0.notify_one();
    }
}

/// Drives `work` one step at a time, and leaves it at the first after which `query` counts a row.
async fn stall_when(world: &World, query: &str, mut work: Pin<&mut impl Future>) {
    while world.storage.count(query).await == 0 {
        let step = Arc::new(StepEnded::default());
        let polled = work.as_mut().poll(&mut Context::from_waker(&Waker::from(step.clone())));
        assert!(polled.is_pending(), "it ended before: {query}");
        // Or a commit could end between the count and the next step, which would then go too far.
        step.0.notified().await;
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
}

#[tokio::test]
async fn a_node_that_wakes_does_not_send_an_allocation_that_another_has_taken_over() {
    for (minutes, taken_over_as, in_the_end, total) in [
        (1, State::Unknown, State::Applied, "10100"),
        (12, State::NotApplied, State::NotApplied, "10000"),
    ] {
        let world = World::synced().await;
        let node = paced_node(&world).await;
        world.sandbox.inject(ALLOCATE, 1, Fault::Error("RequestLimitExceeded".into()));
        let change = world.change("100");
        let queued =
            node.credit.allocate(&world.operator, CONNECTION, "form", &change).await.unwrap();
        world.advance_minutes(1).await;
        make_next_call_wait(&world).await;

        let mut stalled = pin!(node.credit.work_on_allocations());
        let is_sending = "SELECT COUNT(*) FROM allocations WHERE state = 'sending'";
        stall_when(&world, is_sending, stalled.as_mut()).await;
        world.advance_minutes(minutes).await;
        world.desk.credit.work_on_allocations().await.unwrap();
        assert_eq!(world.reload(&queued).await.state, taken_over_as);

        stalled.await.unwrap();
        assert_eq!(world.calls_to(ALLOCATE), 1, "only the throttled call may have arrived");
        // It knows that it never sent it, so one that is still open can go after all.
        world.work_later().await;
        assert_eq!(world.reload(&queued).await.state, in_the_end);
        assert_eq!(world.vendor_credit().total, usd(total));
    }
}

#[tokio::test]
async fn a_node_that_wakes_does_not_send_a_suspension_that_another_has_taken_over() {
    let world = World::synced().await;
    let (node, stopped) = (paced_node(&world).await, world.second_desk().await);
    stopped.stop_sending().await;
    let ask = async |desk: &Desk, suspends| {
        let typed = typed_suspension(&world, suspends);
        desk.credit
            .request_suspension(&world.operator, CONNECTION, world.uin, &typed)
            .await
            .unwrap()
    };
    ask(&node, true).await;
    ask(&node, false).await;
    let queued = ask(&stopped, true).await;
    make_next_call_wait(&world).await;

    let mut stalled = pin!(node.credit.work_on_suspensions());
    let is_sending = "SELECT COUNT(*) FROM suspensions WHERE state = 'sending'";
    stall_when(&world, is_sending, stalled.as_mut()).await;
    world.advance_minutes(12).await;
    world.desk.credit.work_on_suspensions().await.unwrap();
    stalled.await.unwrap();

    let ended =
        world.desk.credit.suspension(&world.operator, CONNECTION, &queued.id).await.unwrap();
    assert_eq!((ended.state, ended.ending), (State::NotApplied, Some(Ending::NotInEffect)));
    assert_eq!(world.calls_to(FORCE), 2);
}

#[tokio::test]
async fn a_node_that_wakes_does_not_top_up_on_the_balance_that_it_read_before() {
    const BALANCE: &str = "QueryCreditByUinList";
    let world = World::synced().await;
    world.set_credit("1000", "40").await;
    let rule = rule("100", "500", "1000");
    world.set_top_up_rule(&rule).await;
    world.sandbox.inject(ALLOCATE, 1, Fault::Error("RequestLimitExceeded".into()));
    crate::credit::top_ups::run_rules(&world).await;
    world.advance_minutes(1).await;

    let mut stalled = pin!(world.desk.credit.work_on_allocations());
    world.run_until_called(BALANCE, stalled.as_mut()).await;
    world.advance_minutes(5).await;
    world.sandbox.allocate_in_console(world.uin, usd("460"), "By hand");
    stalled.await.unwrap();
    assert_eq!((world.calls_to(ALLOCATE), world.vendor_credit().available), (1, usd("500")));
}

/// SQLite has no server that could end the transaction, and is for one node.
#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn on_postgres_a_node_that_stalls_with_the_write_lock_loses_it_and_its_change() {
    let world = World::synced().await;
    assert!(world.storage.is_postgres());
    let node = world.second_desk().await;
    let mut stalled = pin!(node.join_as("stalled"));
    let holds_lock = "SELECT COUNT(*) FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE locktype = 'advisory' AND granted AND application_name = current_schema()";
    stall_when(&world, holds_lock, stalled.as_mut()).await;

    tokio::time::timeout(Duration::from_mins(2), world.sync(Part::Credit)).await.unwrap().unwrap();
    // PostgreSQL says why it hangs up, unless the node finds the connection closed first.
    let error = stalled.await.unwrap_err();
    let is_told = error.to_string().contains("idle-in-transaction timeout");
    assert!(is_told || error.outage() == Some(Outage::DatabaseLost), "{error}");
    assert_eq!(node.status(&world.operator).await.unwrap().nodes, []);
    node.join_as("awake").await.unwrap();
}
