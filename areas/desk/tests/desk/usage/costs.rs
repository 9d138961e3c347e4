use std::{collections::BTreeSet, pin::pin};

use connections::runs::{Freshness, Part, SyncKind};
use desk::{
    alerts::{News, SyncPart},
    status::SyncStatus,
};
use model::{Amount, Cause, Money, Month, Permission, Problem, Role, Uin};
use sandbox::{BillLine, Cost, Fault, Quirks};
use serde_json::Value;

use crate::harness::*;

const COSTS: &str = "DescribeBillDetail";
const NOTHING: [String; 0] = [];

/// Owner, product, currency and units.
type Total = (Option<i64>, String, String, i64);

/// `None` while the month's cost is unknown.
async fn stored(world: &World, month: Month) -> Option<Vec<Total>> {
    let tables = world.storage.tables().await;
    let rows = |table: &str| tables[table].iter().filter(|row| row["month"] == month.to_string());
    let text = |cell: &Value| cell.as_str().unwrap().to_owned();
    let mut totals = Vec::from_iter(rows("cost_totals").map(|row| {
        let units = row["amount"].as_i64().unwrap();
        (row["owner_uin"].as_i64(), text(&row["product"]), text(&row["currency"]), units)
    }));
    totals.sort();
    let is_read = rows("cost_months").count() == 1;
    assert!(is_read || totals.is_empty(), "a part of {month} was stored");
    is_read.then_some(totals)
}

fn as_stored(costs: Vec<Cost>) -> Option<Vec<Total>> {
    let mut totals =
        Vec::from_iter(costs.into_iter().map(|Cost { owner, product, amount, .. }| {
            (owner.map(Uin::number), product, amount.currency.to_string(), amount.amount.units())
        }));
    totals.sort();
    Some(totals)
}

fn cost(owner: Option<Uin>, currency: &str, amount: &str) -> Cost {
    let amount = Money { amount: usd(amount), currency: currency.parse().unwrap() };
    Cost { owner, product: "Disk".to_owned(), amount, plan_share: usd("0") }
}

async fn freshness(world: &World, month: Month) -> Freshness {
    world.desk.connections.freshness(&world.operator, CONNECTION, Part::Costs(month)).await.unwrap()
}

async fn status(world: &World) -> SyncStatus {
    let syncs = world.desk.status(&world.operator).await.unwrap().syncs;
    syncs.into_iter().find(|sync| sync.kind == SyncKind::Costs).unwrap()
}

async fn failing_parts(world: &World) -> Vec<SyncPart> {
    let part = |news| if let News::SyncFailing { part, .. } = news { Some(part) } else { None };
    world.news().await.into_iter().filter_map(part).collect()
}

/// The months whose cost one background round asks for, after `minutes` more.
async fn round_after(world: &World, minutes: u64) -> Vec<String> {
    world.advance_minutes(minutes).await;
    let before = world.sandbox.calls().len();
    world.desk.sync_what_is_due().await.unwrap();
    let calls = world.sandbox.calls().into_iter().skip(before).filter(|call| call.action == COSTS);
    let months = calls.map(|call| {
        serde_json::from_str::<Value>(&call.body).unwrap()["Month"].as_str().unwrap().to_owned()
    });
    Vec::from_iter(BTreeSet::from_iter(months))
}

#[tokio::test]
async fn three_syncs_each_give_the_vendors_totals_before_tax() {
    let world = World::new().await;
    let truth = as_stored(world.sandbox.costs(month(10)));
    assert!(truth.as_ref().unwrap().len() > 6);
    assert_eq!(stored(&world, month(10)).await, None);
    for page_cap in [None, Some(3), Some(1)] {
        world.sandbox.set_quirks(Quirks { page_cap, ..Quirks::default() });
        world.sync(Part::Costs(month(10))).await.unwrap();
        assert_eq!(stored(&world, month(10)).await, truth);
    }
    assert_eq!(stored(&world, month(11)).await, None);
}

#[tokio::test]
async fn the_sandbox_sells_one_customer_below_cost_and_has_cost_of_no_customer() {
    let world = World::new().await;
    let (costs, customers) = (world.sandbox.costs(month(10)), world.sandbox.customers());
    let cost_of = |uin| {
        let own = costs.iter().filter(|cost| cost.owner == Some(uin));
        Amount::checked_sum(own.map(|cost| cost.amount.amount)).unwrap()
    };
    for uin in customers.iter().map(|customer| customer.uin) {
        let percent = cost_of(uin).units() * 100 / world.sandbox.bill_total(uin, month(10)).units();
        let is_below_cost = uin == world.sandbox.customer_below_cost();
        let expected = if is_below_cost { 111..125 } else { 75..100 };
        assert!(expected.contains(&percent), "{uin}: {percent}%");
    }
    assert!(cost_of(world.sandbox.partner_uin()).is_positive());

    world.sync(Part::Customers).await.unwrap();
    world.sync(Part::Bills(month(10))).await.unwrap();
    let billed = world.lines(month(10)).await.into_iter().map(|line| line.product);
    let resold = costs.into_iter().filter(|cost| cost.owner != Some(world.sandbox.partner_uin()));
    assert_eq!(BTreeSet::from_iter(resold.map(|cost| cost.product)), BTreeSet::from_iter(billed));
}

#[tokio::test]
async fn lines_add_up_by_owner_and_currency_and_a_new_reading_replaces_them() {
    let world = World::new().await;
    let (own, stranger) = (Some(world.uin), Uin::new(7).ok());
    let apart = [cost(own, "EUR", "4"), cost(stranger, "USD", "5"), cost(None, "USD", "6")];
    let together = ["10", "10", "-0.00000001"].map(|amount| cost(own, "USD", amount));
    world.sandbox.set_costs(month(10), [together, apart.clone()].concat());
    world.sync(Part::Costs(month(10))).await.unwrap();
    let expected = [&apart[..], &[cost(own, "USD", "19.99999999")]].concat();
    assert_eq!(stored(&world, month(10)).await, as_stored(expected));

    world.sandbox.set_costs(month(10), apart.to_vec());
    world.sync(Part::Costs(month(10))).await.unwrap();
    assert_eq!(stored(&world, month(10)).await, as_stored(apart.to_vec()));

    world.sandbox.set_costs(month(10), Vec::new());
    assert_eq!(vendor_cause(world.sync(Part::Costs(month(10))).await), Cause::UnreadableReply);
    assert_eq!(stored(&world, month(10)).await, as_stored(apart.to_vec()));
}

#[tokio::test]
async fn a_failure_in_mid_month_leaves_it_unknown_or_as_it_was() {
    let world = World::new().await;
    world.sandbox.set_quirks(Quirks { page_cap: Some(2), ..Quirks::default() });
    let fail_on_the_third_page = async || {
        world.sandbox.inject(COSTS, 2, Fault::Pass);
        world.sandbox.inject(COSTS, usize::MAX, Fault::Status(503));
        assert_eq!(vendor_cause(world.sync(Part::Costs(month(10))).await), Cause::VendorFault);
        world.sandbox.clear_faults();
    };
    fail_on_the_third_page().await;
    assert_eq!(stored(&world, month(10)).await, None);
    assert_eq!(freshness(&world, month(10)).await.read_at, None);
    assert_eq!(failing_parts(&world).await, [SyncPart::Costs]);
    let failing = status(&world).await;
    assert_eq!((failing.is_failing(), failing.month), (true, Some(month(10))));

    world.sync(Part::Costs(month(10))).await.unwrap();
    assert_eq!(failing_parts(&world).await, []);
    let before = as_stored(world.sandbox.costs(month(10)));
    world.sandbox.set_costs(month(10), vec![cost(None, "USD", "1"); 9]);
    fail_on_the_third_page().await;
    assert_eq!(stored(&world, month(10)).await, before);
}

#[tokio::test]
async fn a_slow_reading_does_not_overwrite_a_later_one() {
    let world = World::new().await;
    world.sandbox.set_costs(month(11), vec![cost(None, "USD", "1")]);
    let mut slow = pin!(world.sync(Part::Costs(month(11))));
    world.run_until_called(COSTS, slow.as_mut()).await;

    let later = vec![cost(None, "USD", "2")];
    world.sandbox.set_costs(month(11), later.clone());
    world.sync(Part::Costs(month(11))).await.unwrap();
    slow.await.unwrap();
    assert_eq!(stored(&world, month(11)).await, as_stored(later));
}

#[tokio::test]
async fn a_key_without_the_permission_is_asked_hourly_and_raises_no_alarm() {
    let world = World::new().await;
    world.sandbox.inject(COSTS, usize::MAX, Fault::Error("UnauthorizedOperation.CamNoAuth".into()));
    assert_eq!(round_after(&world, 0).await.len(), 3);
    assert_eq!(stored(&world, month(11)).await, None);
    assert_eq!(freshness(&world, month(11)).await.failure.unwrap().cause, Cause::NotPermitted);
    assert!(!status(&world).await.is_failing());
    assert_eq!(failing_parts(&world).await, []);

    world.sandbox.clear_faults();
    assert_eq!(round_after(&world, 55).await, NOTHING);
    assert_eq!(round_after(&world, 5).await.len(), 3);
    assert_eq!(stored(&world, month(11)).await, as_stored(world.sandbox.costs(month(11))));
}

#[tokio::test]
async fn an_open_month_is_read_every_six_hours_and_a_closed_one_once() {
    let world = World::new().await;
    assert_eq!(round_after(&world, 0).await, ["2026-09", "2026-10", "2026-11"]);
    assert_eq!(round_after(&world, 5 * 60).await, NOTHING);
    assert_eq!(round_after(&world, 60).await, ["2026-11"]);
    world.advance_to("2026-12-05T23:30:00+08:00").await;
    assert_eq!(round_after(&world, 0).await, ["2026-11", "2026-12"]);
    assert_eq!(round_after(&world, 31).await, ["2026-11"]);
    assert_eq!(round_after(&world, 48 * 60).await, ["2026-12"]);
}

#[tokio::test]
async fn a_closed_month_is_read_again_after_a_late_change_to_its_bills() {
    let world = World::new().await;
    round_after(&world, 0).await;
    let before = stored(&world, month(10)).await;
    world.sandbox.edit_bill(world.uin, month(10), |lines| lines.push(BillLine::new("7")));
    assert_eq!(round_after(&world, 1).await, NOTHING);
    world.desk.usage.refresh_bill(&world.operator, CONNECTION, month(10), world.uin).await.unwrap();
    assert_eq!(round_after(&world, 1).await, ["2026-10"]);
    assert_ne!(stored(&world, month(10)).await, before);
    assert_eq!(stored(&world, month(10)).await, as_stored(world.sandbox.costs(month(10))));
    assert_eq!(round_after(&world, 1).await, NOTHING);
}

#[tokio::test]
async fn a_failed_month_is_tried_again_after_ten_minutes_while_the_vendor_has_it() {
    let world = World::with_customers(1).await;
    round_after(&world, 0).await;
    let [oldest, too_old] = ["2025-06", "2025-05"].map(|month| month.parse().unwrap());
    world.sandbox.inject(COSTS, usize::MAX, Fault::Error("InvalidParameter".into()));
    world.sync(Part::Costs(too_old)).await.unwrap();
    assert_eq!(stored(&world, too_old).await, None);
    assert_eq!(vendor_cause(world.sync(Part::Costs(oldest)).await), Cause::Refused);
    assert_eq!(round_after(&world, 9).await, NOTHING);
    assert_eq!(round_after(&world, 1).await, ["2025-06"]);

    world.sandbox.clear_faults();
    world.advance_to("2026-12-01T00:00:00+08:00").await;
    assert_eq!(round_after(&world, 0).await, ["2026-11", "2026-12"]);
    assert_eq!(stored(&world, oldest).await, None);
    assert_eq!(failing_parts(&world).await, []);
}

#[tokio::test]
async fn a_reading_that_hangs_does_not_hold_up_the_bills() {
    let world = World::billed(month(11), numbered(month(11), 1..=3)).await;
    world.sandbox.inject(COSTS, usize::MAX, Fault::Hang);
    let mut stuck = pin!(world.desk.sync_what_is_due());
    world.run_until_called(COSTS, stuck.as_mut()).await;
    assert!(freshness(&world, month(11)).await.running.is_some());
    world.assert_new_line_is_read_beside(stuck).await;
}

#[tokio::test]
async fn anyone_may_refresh_a_kept_month_and_only_an_admin_an_older_one() {
    let world = World::new().await;
    let viewer = world.actor(Role::Viewer).await;
    let refresh = async |month| world.desk.refresh(&viewer, CONNECTION, Part::Costs(month)).await;
    assert_eq!(refused(refresh(month(12)).await), Problem::MonthInFuture);
    let older = refresh(month(8)).await;
    assert!(matches!(older, Err(platform::Error::Forbidden(Permission::ManageConnections))));
    assert_eq!(world.calls_to(COSTS), 0);

    refresh(month(9)).await.unwrap();
    // A refresh waits only a moment for its work.
    let is_read = async {
        while freshness(&world, month(9)).await.read_at.is_none() {
            tokio::task::yield_now().await;
        }
    };
    tokio::time::timeout(std::time::Duration::from_mins(1), is_read).await.unwrap();
    assert_eq!(stored(&world, month(9)).await, as_stored(world.sandbox.costs(month(9))));
}
