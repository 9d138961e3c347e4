use std::pin::pin;

use connections::runs::Part;
use model::{Amount, Cause, Money, Problem};
use sandbox::{BillLine, Fault, Quirks};
use strum::IntoEnumIterator;
use usage::bills::Dimension;

use crate::harness::*;

#[tokio::test]
async fn a_month_synced_three_times_is_counted_once_and_identical_lines_are_both_kept() {
    let world = World::billed(month(11), vec![BillLine::new("5.00"); 2]).await;
    let (other_desk, part) = (world.second_desk().await, Part::Bills(month(11)));
    tokio::try_join!(world.sync(part), other_desk.sync(&world.operator, CONNECTION, part)).unwrap();
    assert_eq!(world.totals(month(11)).await, ["USD 10.00"]);
    assert_eq!(world.lines(month(11)).await.len(), 2);
}

#[tokio::test]
async fn two_hundred_and_fifty_lines_at_a_hundred_a_page_all_arrive_in_order() {
    let world = World::billed(month(11), vec![]).await;
    let costs: Vec<String> = (1..=250).map(|dollars| format!("{dollars}.00")).collect();
    world.sandbox.set_bill(world.uin, month(11), costs.iter().map(|c| BillLine::new(c)).collect());
    world.sandbox.set_quirks(Quirks { page_cap: Some(100), total: Some(0), ..Quirks::default() });
    world.sync(Part::Bills(month(11))).await.unwrap();
    let stored = world.lines(month(11)).await.into_iter().map(|line| line.total.to_string());
    let counted = world.summary(month(11), Dimension::Customer).await.line_count();
    assert_eq!((counted, stored.collect::<Vec<_>>()), (250, costs));
}

#[tokio::test]
async fn a_throttled_month_is_retried_or_shown_as_incomplete_and_never_as_zero() {
    for (throttled_calls, recovers) in [(2, true), (usize::MAX, false)] {
        let world = World::billed(month(11), vec![]).await;
        world.sync(Part::Bills(month(8))).await.unwrap();
        world.sandbox.inject(DETAIL, throttled_calls, Fault::Error("RequestLimitExceeded".into()));
        assert_eq!(world.sync(Part::Bills(month(9))).await.is_ok(), recovers);
        world.sandbox.clear_faults();
        world.sync(Part::Bills(month(10))).await.unwrap();

        for (month, is_complete) in [(month(8), true), (month(9), recovers), (month(10), true)] {
            let bill = world.summary(month, Dimension::Customer).await;
            let total = is_complete.then(|| Money::usd(world.sandbox.bill_total(world.uin, month)));
            assert_eq!(bill.totals(), Vec::from_iter(total));
            assert_eq!(bill.coverage.is_complete(), is_complete);
            let cause = bill.failure.map(|failure| failure.cause);
            assert_eq!(cause, (!is_complete).then_some(Cause::Throttled));
        }
    }
}

#[tokio::test]
async fn a_month_that_was_never_read_is_incomplete() {
    let world = World::new().await;
    assert!(!world.summary(month(10), Dimension::Customer).await.coverage.is_complete());
    world.sync(Part::Customers).await.unwrap();
    world.desk.usage.refresh_bill(&world.operator, CONNECTION, month(10), world.uin).await.unwrap();
    let coverage = world.summary(month(10), Dimension::Customer).await.coverage;
    assert_eq!((coverage.expected, coverage.missing, coverage.is_complete()), (3, 2, false));
}

#[tokio::test]
async fn one_customers_failure_does_not_stop_the_others() {
    let world = World::synced().await;
    world.sandbox.set_bill(world.uin, month(11), vec![BillLine::new("twelve")]);
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(11))).await), Cause::UnreadableReply);
    let bill = world.summary(month(11), Dimension::Customer).await;
    assert_eq!((bill.groups.len(), bill.coverage.missing), (2, 1));
}

#[tokio::test]
async fn a_reading_that_fails_half_way_leaves_the_earlier_bill_whole() {
    let world = World::billed(month(11), vec![BillLine::new("10")]).await;
    world.sandbox.set_bill(world.uin, month(11), vec![BillLine::new("7"); 2]);
    world.sandbox.set_quirks(Quirks { page_cap: Some(1), ..Quirks::default() });
    world.sandbox.inject(DETAIL, 1, Fault::Pass);
    world.sandbox.inject(DETAIL, usize::MAX, Fault::LoseReply);
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(11))).await), Cause::NoReply);
    assert_eq!(world.totals(month(11)).await, ["USD 10.00"]);
    assert_eq!(world.lines(month(11)).await[0].total, usd("10"));
    assert!(!world.summary(month(11), Dimension::Customer).await.coverage.is_complete());
}

#[tokio::test]
async fn a_reading_under_way_is_not_shown_and_sweeping_spares_the_bill_in_use() {
    let world = World::billed(month(11), vec![BillLine::new("10")]).await;
    world.sandbox.inject(DETAIL, 1, Fault::Pass);
    world.sandbox.inject(DETAIL, 1, Fault::Hang);
    let calls = world.calls_to(DETAIL);
    let mut stuck = pin!(world.sync(Part::Bills(month(11))));
    while world.calls_to(DETAIL) < calls + 2 {
        world.run_until_called(DETAIL, stuck.as_mut()).await;
    }
    assert_eq!(world.lines(month(11)).await.len(), 1);
    world.advance_minutes(13 * 60).await;
    world.desk.sweep().await.unwrap();
    assert_eq!(world.totals(month(11)).await, ["USD 10.00"]);
}

#[tokio::test]
async fn a_line_settled_just_after_the_vendors_midnight_is_in_the_new_month_only() {
    let line = BillLine::new("1").with("TransactionTime", "2026-11-01 00:30:00");
    let world = World::billed(month(11), vec![line]).await;
    world.sandbox.set_bill(world.uin, month(10), vec![]);
    world.sync(Part::Bills(month(10))).await.unwrap();
    assert_eq!(world.summary(month(11), Dimension::Day).await.groups[0].name, "2026-11-01");
    let settled_at = world.lines(month(11)).await[0].settled_at;
    assert_eq!(settled_at, Some("2026-10-31T16:30:00Z".parse().unwrap()));
    assert_eq!(world.summary(month(10), Dimension::Day).await.groups, []);
}

#[tokio::test]
async fn two_currencies_give_two_totals() {
    let yen = BillLine::new("10000").with("Currency", "JPY");
    let world = World::billed(month(11), vec![BillLine::new("100"), yen]).await;
    assert_eq!(world.totals(month(11)).await, ["JPY 10000.00", "USD 100.00"]);
}

#[tokio::test]
async fn one_bill_is_the_same_amount_in_every_view_and_keeps_its_long_id() {
    let line = BillLine::new("42.00").with("TransactionId", "20261031123456789012");
    let world = World::billed(month(11), vec![line]).await;
    for by in Dimension::iter() {
        let bill = world.summary(month(11), by).await;
        assert_eq!(bill.totals(), [Money::usd(usd("42"))], "{by}");
    }
    let line = world.lines(month(11)).await.remove(0);
    assert_eq!(line.total, usd("42"));
    assert_eq!(line.other_fields.get("TransactionId"), Some("20261031123456789012"));
    let only = Some(world.uin).into();
    let trend =
        world.desk.usage.bill_trend(&world.operator, CONNECTION, month(11), &only).await.unwrap();
    let (latest, earlier) = trend.split_last().unwrap();
    assert_eq!((latest.month, latest.totals.clone()), (month(11), vec![Money::usd(usd("42"))]));
    assert_eq!(earlier.iter().filter(|one| !one.coverage.is_complete()).count(), 11);
}

#[tokio::test]
async fn every_grouping_adds_up_to_the_vendors_total_to_the_last_digit() {
    let world = World::synced().await;
    world.sync(Part::Bills(month(10))).await.unwrap();
    let each = world.sandbox.customers().into_iter();
    let mut each = each.map(|customer| world.sandbox.bill_total(customer.uin, month(10)));
    let total = each.try_fold(Amount::ZERO, Amount::checked_add).unwrap();
    for by in Dimension::iter() {
        let bill = world.summary(month(10), by).await;
        assert_eq!(bill.totals(), [Money::usd(total)], "{by}");
        let is_ordered = match by {
            Dimension::Day => bill.groups.is_sorted_by_key(|group| &group.name),
            _ => bill.groups.iter().rev().is_sorted_by_key(|group| group.total.amount),
        };
        assert!(is_ordered, "{by}");
    }
}

#[tokio::test]
async fn a_future_month_is_refused() {
    let world = World::synced().await;
    assert_eq!(refused(world.sync(Part::Bills(month(12))).await), Problem::MonthInFuture);
}

#[tokio::test]
async fn a_month_from_before_any_customer_joined_is_zero_only_once_it_has_been_read() {
    let (world, long_ago) = (World::synced().await, "2020-01".parse().unwrap());
    assert!(!world.summary(long_ago, Dimension::Customer).await.coverage.is_complete());
    world.sync(Part::Bills(long_ago)).await.unwrap();
    let read = world.summary(long_ago, Dimension::Customer).await;
    assert_eq!((read.coverage.is_complete(), read.totals()), (true, vec![]));
}

#[tokio::test]
async fn a_customer_who_left_is_counted_as_far_as_they_were_read_and_the_gap_is_told() {
    let world = World::synced().await;
    world.sync(Part::Bills(month(11))).await.unwrap();
    let before = world.totals(month(11)).await;
    world.sandbox.remove_customer(world.uin);
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(11))).await), Cause::NotPermitted);
    world.sync(Part::Customers).await.unwrap();
    world.sync(Part::Bills(month(10))).await.unwrap();

    let read = world.summary(month(11), Dimension::Customer).await;
    assert_eq!(
        (read.coverage.is_complete(), read.coverage.departed, read.failure),
        (true, 1, None)
    );
    assert_eq!(world.totals(month(11)).await, before);
    let never_read = world.summary(month(10), Dimension::Customer).await.coverage;
    assert_eq!((never_read.is_complete(), never_read.departed), (false, 1));

    world.advance_minutes(30 * 24 * 60).await;
    world.sync(Part::Bills(month(12))).await.unwrap();
    let after_leaving = world.summary(month(12), Dimension::Customer).await.coverage;
    assert_eq!((after_leaving.is_complete(), after_leaving.departed), (true, 0));
}

#[tokio::test]
async fn a_long_bill_is_read_in_order_and_with_no_call_to_spare() {
    let world = World::with_customers(1).await;
    let lines = (1..=1601).map(|number| BillLine::new(&number.to_string()));
    world.sandbox.set_bill(world.uin, month(10), lines.collect());
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(world.pages_read(world.sync(Part::Bills(month(10)))).await, 10);
    let totals = world.lines(month(10)).await.into_iter().map(|line| line.total);
    assert!(totals.eq((1..=1601).map(|number| usd(&number.to_string()))));
}
