use std::collections::BTreeSet;

use connections::{TypedKeys, runs::Part};
use model::Cause;
use sandbox::Fault;

use crate::harness::*;

const CREDIT: &str = "QueryDirectCustomersCredit";
const CUSTOMERS: &str = "QueryCustomersCredit";
const HISTORY: &str = "QueryCreditAllocationHistory";

/// What one background round reads after `minutes` more: the telling actions, and bills by month.
async fn round_after(world: &World, minutes: u64) -> Vec<String> {
    world.advance_minutes(minutes).await;
    let before = world.sandbox.calls().len();
    world.desk.sync_what_is_due().await.unwrap();
    let read = world.sandbox.calls().into_iter().skip(before).filter_map(|call| {
        let body: serde_json::Value = serde_json::from_str(&call.body).unwrap();
        let is_telling = [CREDIT, CUSTOMERS, HISTORY].contains(&call.action.as_str());
        let month = body["Month"].as_str().filter(|_| body["PageSize"] == 200);
        month.map(str::to_owned).or(is_telling.then_some(call.action))
    });
    read.collect::<BTreeSet<_>>().into_iter().collect()
}

#[tokio::test]
async fn each_part_is_read_at_its_own_pace_and_a_closed_month_only_once() {
    let world = World::new().await;
    assert_eq!(
        round_after(&world, 0).await,
        ["2026-09", "2026-10", "2026-11", HISTORY, CUSTOMERS, CREDIT]
    );
    assert_eq!(round_after(&world, 0).await, [""; 0]);
    assert_eq!(round_after(&world, 1).await, [CREDIT]);
    assert_eq!(round_after(&world, 10).await, [CUSTOMERS, CREDIT]);
    assert_eq!(round_after(&world, 50).await, ["2026-11", CUSTOMERS, CREDIT]);
}

#[tokio::test]
async fn a_month_is_read_once_more_after_it_closes_even_if_the_desk_was_off() {
    let world = World::new().await;
    round_after(&world, 0).await;
    let in_january = round_after(&world, 60 * 24 * 60).await;
    assert_eq!(in_january, ["2026-11", "2026-12", "2027-01", CUSTOMERS, CREDIT]);
    assert_eq!(round_after(&world, 61).await, ["2027-01", CUSTOMERS, CREDIT]);
}

#[tokio::test]
async fn a_failed_sync_is_tried_again_after_a_pause_or_a_change_of_settings() {
    let world = World::new().await;
    world.sandbox.inject("*", usize::MAX, Fault::Error("AuthFailure.SignatureFailure".into()));
    assert_eq!(round_after(&world, 0).await, [CUSTOMERS]);
    assert_eq!(round_after(&world, 0).await, [""; 0]);
    assert_eq!(round_after(&world, 1).await, [CUSTOMERS]);

    world.sandbox.clear_faults();
    let (endpoint, keys) = (world.sandbox.endpoint(), TypedKeys::default());
    world.reconnect(&endpoint, &keys).await;
    assert_eq!(
        round_after(&world, 0).await,
        ["2026-09", "2026-10", "2026-11", HISTORY, CUSTOMERS, CREDIT]
    );
}

#[tokio::test]
async fn an_old_month_whose_sync_failed_is_finished_in_the_background() {
    let world = World::new().await;
    round_after(&world, 0).await;
    world.sandbox.inject("*", usize::MAX, Fault::Status(503));
    assert_eq!(
        vendor_cause(world.sync(Part::Bills("2026-07".parse().unwrap())).await),
        Cause::VendorFault
    );
    world.sandbox.clear_faults();
    assert_eq!(round_after(&world, 1).await, ["2026-07", CREDIT]);
}

#[tokio::test]
async fn the_customer_list_shows_an_outage_as_soon_as_the_credit_sync_meets_it() {
    let world = World::new().await;
    round_after(&world, 0).await;
    world.sandbox.inject("*", usize::MAX, Fault::Status(503));
    round_after(&world, 1).await;
    let freshness =
        world.desk.connections.freshness(&world.operator, CONNECTION, Part::Customers).await;
    assert_eq!(freshness.unwrap().failure.unwrap().action, CREDIT);
}
