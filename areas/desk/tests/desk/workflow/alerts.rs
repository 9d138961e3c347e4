use connections::runs::Part;
use credit::thresholds::{Scope, Threshold, TypedThresholds};
use desk::alerts::{News, SyncPart};
use model::{Cause, Paging, Problem};
use sandbox::{Fault, Quirks};

use crate::{
    customers::runway::{bill, spent},
    harness::*,
};

async fn set(
    world: &World,
    scope: Scope,
    [amount, percent, days]: [&str; 3],
) -> platform::Result<()> {
    let typed =
        TypedThresholds { amount: amount.into(), percent: percent.into(), days: days.into() };
    world.desk.credit.set_thresholds(&world.operator, CONNECTION, scope, Some(&typed)).await
}

/// How many alerts were ever raised once the available credit has gone through these values.
async fn raised_after(world: &World, balances: &[&str]) -> i64 {
    for available in balances {
        world.set_credit("1000", available).await;
        world.desk.watch_for_alerts().await.unwrap();
        world.second_desk().await.watch_for_alerts().await.unwrap();
    }
    let (actor, paging) = (&world.operator, Paging::default());
    world.desk.open_alerts(actor, paging).await.unwrap().total
        + world.desk.cleared_alerts(actor, paging).await.unwrap().total
}

#[tokio::test]
async fn each_kind_of_threshold_raises_one_alert_for_each_crossing() {
    for thresholds in [["100", "", ""], ["", "10%", ""], ["", "", "10"]] {
        let world = World::synced_with(1).await;
        bill(&world, "2026-11", vec![spent("70", "11-10 10:00:00")]).await;
        set(&world, Scope::Customers, thresholds).await.unwrap();
        assert_eq!(raised_after(&world, &["500", "100"]).await, 0, "{thresholds:?}");
        assert_eq!(raised_after(&world, &["99.99", "50", "-5"]).await, 1, "{thresholds:?}");
        assert_eq!(
            (raised_after(&world, &["500"]).await, world.news().await),
            (1, vec![]),
            "{thresholds:?}"
        );
        assert_eq!(raised_after(&world, &["1"]).await, 2, "{thresholds:?}");
    }
}

#[tokio::test]
async fn days_that_hover_at_the_threshold_are_one_crossing() {
    let world = World::synced_with(1).await;
    bill(&world, "2026-11", vec![spent("70", "11-10 10:00:00")]).await;
    set(&world, Scope::Customers, ["", "", "10"]).await.unwrap();
    assert_eq!(raised_after(&world, &["99", "101", "99"]).await, 1);
}

#[tokio::test]
async fn a_customers_own_thresholds_replace_the_common_ones() {
    let world = World::synced_with(1).await;
    set(&world, Scope::Customer(world.uin), ["5", "", ""]).await.unwrap();
    assert_eq!(raised_after(&world, &["6"]).await, 0);
    world
        .desk
        .credit
        .set_thresholds(&world.operator, CONNECTION, Scope::Customer(world.uin), None)
        .await
        .unwrap();
    let news = world.news().await;
    assert!(
        matches!(news[..], [News::CustomerLow { shortfall, .. }] if shortfall.threshold == Threshold::Percent(10))
    );
    let expected = [
        ("percent", Problem::NotInRange { limit: 100 }),
        ("days", Problem::NotInRange { limit: 365 }),
    ];
    assert_eq!(invalid(set(&world, Scope::Pool, ["", "101", "x"]).await), expected);
}

#[tokio::test]
async fn a_customer_who_has_no_credit_and_spends_none_raises_nothing() {
    let world = World::synced_with(1).await;
    set(&world, Scope::Customers, ["100", "10", "7"]).await.unwrap();
    world.set_credit("0", "0").await;
    assert_eq!(world.news().await, []);
}

#[tokio::test]
async fn an_allocation_that_takes_the_pool_below_its_threshold_raises_an_alert() {
    let world = World::synced_with(1).await;
    let remaining = world
        .desk
        .credit
        .credit_pool(&world.operator, CONNECTION)
        .await
        .unwrap()
        .unwrap()
        .remaining;
    set(&world, Scope::Pool, [&remaining.whole_cents().to_string(), "", ""]).await.unwrap();
    assert_eq!(world.news().await, []);
    world.allocate("form", "1").await;
    assert!(matches!(world.news().await[..], [News::PoolLow(_)]));
}

#[tokio::test]
async fn a_failing_sync_raises_one_alert_until_it_recovers() {
    let world = World::synced_with(1).await;
    world.sandbox.inject("*", usize::MAX, Fault::Status(503));
    for part in [Part::Customers, Part::Credit, Part::Credit] {
        assert_eq!(vendor_cause(world.sync(part).await), Cause::VendorFault);
        assert!(matches!(
            world.news().await[..],
            [News::SyncFailing { part: SyncPart::Customers, .. }]
        ));
    }
    world.sandbox.clear_faults();
    world.sync(Part::Customers).await.unwrap();
    assert_eq!((raised_after(&world, &["500"]).await, world.news().await), (1, vec![]));
}

#[tokio::test]
async fn marking_alerts_as_seen_spares_one_raised_since_the_page_was_shown() {
    let world = World::synced_with(1).await;
    let (desk, actor) = (&world.desk, &world.operator);
    raised_after(&world, &["50"]).await;
    let shown = desk.open_alerts(actor, Paging::default()).await.unwrap().items[0].id;
    world.ask(&world.team("0", "").await.clerk, "1").await;
    assert_eq!(desk.workload(actor).await.unwrap().unseen_alerts, 2);
    desk.mark_alerts_seen(actor, shown).await.unwrap();
    assert_eq!(
        (desk.workload(actor).await.unwrap().unseen_alerts, world.news().await.len()),
        (1, 2)
    );
}

#[tokio::test]
async fn the_partners_own_balance_is_watched_unless_its_distributor_pays() {
    let world = World::synced_with(1).await;
    let measures = async |balance, is_second_level| {
        let partner_balance = Some(usd(balance));
        world.sandbox.set_quirks(Quirks { partner_balance, is_second_level, ..Quirks::default() });
        world.sync(Part::SubResellers).await.unwrap();
        world.advance_minutes(5).await;
        world.desk.connections.read_due_balances().await.unwrap();
        Vec::from_iter(world.news().await.into_iter().map(|news| match news {
            News::BalanceLow(shortfall) if shortfall.available == usd(balance) => {
                shortfall.threshold
            }
            other => panic!("{other:?}"),
        }))
    };
    assert_eq!(measures("90000000", false).await, []);
    assert_eq!(measures("60", false).await, [Threshold::Percent(10)]);
    bill(&world, "2026-11", vec![spent("70", "11-10 10:00:00")]).await;
    assert_eq!(measures("60", false).await, [Threshold::Percent(10), Threshold::Days(7)]);
    set(&world, Scope::Balance, ["50", "", ""]).await.unwrap();
    assert_eq!(measures("60", false).await, []);
    assert_eq!(measures("49.99", false).await, [Threshold::Amount(usd("50"))]);
    assert_eq!(measures("0", true).await, []);
}
