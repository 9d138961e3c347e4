//! Rate limits, which need the real clock. Only order and throttling are asserted, never durations.
#![cfg(test)]

mod harness;

use std::pin::pin;

use connections::runs::Part;
use futures::future::join_all;
use harness::*;
use model::Month;

#[track_caller]
fn assert_none_throttled(world: &World) {
    let refused: Vec<_> = world.sandbox.calls().into_iter().filter_map(|call| call.error).collect();
    assert_eq!(refused, [""; 0]);
}

#[tokio::test]
async fn twenty_calls_at_once_from_two_desks_are_never_throttled() {
    let world = World::paced(1).await;
    world.sync(Part::Customers).await.unwrap();
    let desks = [world.desk.clone(), world.second_desk().await];
    // A write is never retried, so a throttled one could not go unnoticed.
    let edits = desks.iter().cycle().take(20);
    let edits =
        edits.map(|desk| desk.customers.set_remark(&world.operator, CONNECTION, world.uin, "note"));
    for outcome in join_all(edits).await {
        outcome.unwrap();
    }
    assert_eq!(world.calls_to("ModifyClientRemark"), 20);
    assert_none_throttled(&world);
}

#[tokio::test]
async fn a_persons_call_goes_ahead_of_background_work_in_another_desk() {
    let world = World::paced(8).await;
    world.sync(Part::Customers).await.unwrap();
    let (worker, this_month) = (world.second_desk().await, Month::containing(world.clock.now()));
    // Five syncs of four customers at a time keep twenty background calls waiting.
    for month in this_month.previous().and_earlier().take(5) {
        let (worker, actor) = (worker.clone(), world.operator.clone());
        tokio::spawn(async move { worker.sync(&actor, CONNECTION, Part::Bills(month)).await });
    }
    while world.calls_to(DETAIL) < 3 {
        world.run_until_called(DETAIL, pin!(std::future::pending::<()>())).await;
    }

    let before = world.sandbox.calls().len();
    world
        .desk
        .usage
        .refresh_bill(&world.operator, CONNECTION, this_month, world.uin)
        .await
        .unwrap();
    let calls = world.sandbox.calls();
    let ahead = calls[before..].iter().position(|call| call.body.contains(&this_month.to_string()));
    // Two slots may already be booked, and more pass while the click reads the database.
    assert!(ahead.is_some_and(|ahead| ahead < 10), "{ahead:?} background calls went first");
    assert_none_throttled(&world);
}

#[tokio::test]
async fn a_pace_that_one_desk_had_to_lower_holds_in_another() {
    let world = World::paced(1).await;
    world.sync(Part::Customers).await.unwrap();
    world.sandbox.set_quirks(sandbox::Quirks {
        rate_cap: Some(2),
        page_cap: Some(1),
        ..Default::default()
    });
    let refusals = || world.sandbox.calls().iter().filter(|call| call.error.is_some()).count();
    let read_twelve_pages = async |desk: &desk::Desk, month: Month| {
        world.sandbox.set_bill(world.uin, month, numbered(month, 1..=11));
        desk.sync(&world.operator, CONNECTION, Part::Bills(month)).await.unwrap();
        assert_eq!(world.totals(month).await, ["USD 66.00"]);
    };
    let month = Month::containing(world.clock.now()).previous();
    read_twelve_pages(&world.desk, month).await;
    assert!(refusals() <= 3, "{} of its calls were refused", refusals());

    // One more, or the pace would be so near the limit that a late call could overrun it.
    world.sandbox.inject(DETAIL, 1, sandbox::Fault::Error("RequestLimitExceeded".into()));
    world.sandbox.set_bill(world.uin, month.previous(), Vec::new());
    world.sync(Part::Bills(month.previous())).await.unwrap();
    let before = refusals();
    read_twelve_pages(&world.second_desk().await, month.previous().previous()).await;
    assert_eq!(refusals(), before);
}
