//! Two desks on one database share the background work.

use std::{pin::pin, time::Duration};

use access::AccessProblem;
use connections::{
    Kind,
    runs::{Part, SyncKind},
};
use desk::{Desk, status::SyncStatus};
use model::{Cause, Permission, Role};
use sandbox::Fault;

use crate::harness::*;

const CUSTOMERS: &str = "QueryCustomersCredit";

async fn round(desk: &Desk) {
    let (syncs, balances, quotas) = tokio::join!(
        desk.sync_what_is_due(),
        desk.connections.read_due_balances(),
        desk.resources.read_due_quotas()
    );
    syncs.and(balances).and(quotas).unwrap();
}

#[tokio::test]
async fn three_nodes_make_no_more_vendor_calls_than_one() {
    let mut calls = Vec::new();
    for count in [1, 3] {
        let world = World::new().await;
        world.connect(Kind::Kingsoft).await;
        let mut nodes = Vec::new();
        for _ in 0..count {
            nodes.push(world.second_desk().await);
        }
        // Checks follow bills, which follow customers.
        for _ in 0..3 {
            futures::future::join_all(nodes.iter().map(round)).await;
        }
        let mut actions = Vec::from_iter(world.sandbox.calls().into_iter().map(|call| call.action));
        actions.sort();
        calls.push(actions);
    }
    assert!(calls[0].iter().any(|action| action == SUMMARY), "{:?}", calls[0]);
    assert_eq!(calls[0], calls[1]);
}

#[tokio::test]
async fn a_round_with_nothing_due_takes_no_lease() {
    let world = World::new().await;
    world.connect(Kind::Kingsoft).await;
    round(&world.desk).await;
    round(&world.desk).await;
    world.storage.execute("DROP TABLE leases").await;
    round(&world.desk).await;
    world.advance_minutes(1).await;
    assert_failed_on(world.desk.sync_what_is_due().await, "leases");
}

/// The first desk has begun to read the customers, and died.
async fn with_abandoned_sync() -> (World, Desk) {
    let world = World::new().await;
    let survivor = world.second_desk().await;
    world.desk.join_as("first").await.unwrap();
    world.sandbox.inject(CUSTOMERS, 1, Fault::Hang);
    {
        let mut dying = pin!(world.desk.sync_what_is_due());
        world.run_until_called(CUSTOMERS, dying.as_mut()).await;
    }
    survivor.sync_what_is_due().await.unwrap();
    survivor.refresh(&world.operator, CONNECTION, Part::Customers).await.unwrap();
    assert_eq!(world.calls_to(CUSTOMERS), 1);
    (world, survivor)
}

async fn assert_takes_over(world: &World, survivor: &Desk) {
    survivor.sync_what_is_due().await.unwrap();
    let read =
        survivor.connections.freshness(&world.operator, CONNECTION, Part::Customers).await.unwrap();
    assert!(read.read_at.is_some() && read.running.is_none(), "{read:?}");
}

#[tokio::test]
async fn a_dead_nodes_sync_is_taken_over_after_thirty_seconds() {
    let (world, survivor) = with_abandoned_sync().await;
    world.clock.sleep(Duration::from_secs(30)).await;
    assert_takes_over(&world, &survivor).await;
}

#[tokio::test]
async fn a_node_that_leaves_or_restarts_frees_its_work_at_once() {
    let (world, survivor) = with_abandoned_sync().await;
    world.desk.stop_sending().await;
    world.desk.leave().await.unwrap();
    world.desk.sync_what_is_due().await.unwrap();
    assert_eq!(world.calls_to(CUSTOMERS), 1);
    assert_takes_over(&world, &survivor).await;

    let (world, restarted) = with_abandoned_sync().await;
    restarted.join_as("first").await.unwrap();
    assert_takes_over(&world, &restarted).await;
}

#[tokio::test]
async fn a_long_sync_renews_its_lease_and_is_dropped_once_it_has_lost_it() {
    let sync_hanging = async |is_overtaken: bool| {
        let world = World::new().await;
        let settings =
            desk::Settings { vendor_timeout: Duration::from_hours(1), ..world.settings() };
        let slow = Desk::open(settings).await.unwrap();
        world.sandbox.inject(CUSTOMERS, 1, Fault::Hang);
        let mut sync = pin!(slow.sync_what_is_due());
        world.run_until_called(CUSTOMERS, sync.as_mut()).await;
        if is_overtaken {
            world.storage.execute("UPDATE leases SET holder = 'another'").await;
            return sync.await.unwrap();
        }
        world.storage.execute("UPDATE leases SET ends_at = 1").await;
        while world.storage.count("SELECT COUNT(*) FROM leases WHERE ends_at > 1").await == 0 {
            tokio::time::timeout(Duration::from_millis(500), sync.as_mut()).await.unwrap_err();
        }
        world.desk.sync_what_is_due().await.unwrap();
        assert_eq!(world.calls_to(CUSTOMERS), 1);
    };
    let both = async { tokio::join!(Box::pin(sync_hanging(false)), Box::pin(sync_hanging(true))) };
    tokio::time::timeout(Duration::from_mins(2), both).await.unwrap();
}

#[tokio::test]
async fn the_setup_link_of_either_running_node_works_on_both() {
    let world = World::new().await;
    let nodes = [world.desk.clone(), world.second_desk().await];
    let mut links = Vec::new();
    for (node, name) in nodes.iter().zip(["first", "second"]) {
        node.join_as(name).await.unwrap();
        links.push(node.access.issue_setup_token().await.unwrap().unwrap());
    }
    nodes[0].access.check_setup_token(&links[1]).await.unwrap();
    nodes[1]
        .workflow
        .create_first_admin(&links[0], "ann".into(), PASSWORD.into(), None, None)
        .await
        .unwrap();
    assert_eq!(
        refused(nodes[0].access.check_setup_token(&links[1]).await),
        AccessProblem::SetupLinkInvalid
    );
}

#[tokio::test]
async fn a_node_is_listed_until_it_leaves_and_as_silent_for_a_day_after_it_dies() {
    let world = World::new().await;
    let (desk, dying, leaving) =
        (&world.desk, world.second_desk().await, world.second_desk().await);
    for (node, name) in [(desk, "a"), (&dying, "b"), (&leaving, "c")] {
        node.join_as(name).await.unwrap();
    }
    leaving.leave().await.unwrap();
    let after = async |minutes| {
        world.advance_minutes(minutes).await;
        desk.report_alive("a").await.unwrap();
        desk.sweep().await.unwrap();
        let nodes = desk.status(&world.operator).await.unwrap().nodes.into_iter();
        Vec::from_iter(nodes.map(|node| (node.name, node.is_this_one, node.is_silent)))
    };
    assert_eq!(after(1).await, [("a".into(), true, false), ("b".into(), false, true)]);
    assert_eq!(after(24 * 60).await, [("a".into(), true, false)]);
}

#[tokio::test]
async fn the_status_names_the_month_that_fails_and_is_for_admins_only() {
    let world = World::synced().await;
    world.sync(Part::Bills(month(11))).await.unwrap();
    world.sandbox.inject(DETAIL, usize::MAX, Fault::Status(503));
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(10))).await), Cause::VendorFault);
    world.sandbox.inject("*", usize::MAX, Fault::Error("UnauthorizedOperation".into()));
    world.desk.connections.read_due_balances().await.unwrap();

    let syncs = world.desk.status(&world.operator).await.unwrap().syncs;
    let refused = |sync: &SyncStatus| sync.kind == SyncKind::Balance && sync.failure.is_some();
    assert!(syncs.iter().any(refused));
    let failing = syncs.iter().filter(|sync| sync.is_failing());
    let failing =
        Vec::from_iter(failing.map(|sync| (sync.kind, sync.month, sync.read_at.is_some())));
    assert_eq!(failing, [(SyncKind::Bills, Some(month(10)), true)]);

    let forbidden = world.desk.status(&world.actor(Role::Approver).await).await.err();
    assert!(matches!(forbidden, Some(platform::Error::Forbidden(Permission::ManageSettings))));
}
