//! Bills against the vendor's own total, payment status, and changes after a month has closed.

use std::pin::pin;

use connections::runs::Part;
use model::{Cause, Money, Month};
use sandbox::{BillLine, Fault, Quirks};
use usage::bills::{BillStatus, Dimension, LateChange, LineFilter, Payment};

use crate::harness::*;

async fn late_changes(world: &World, month: Month) -> Vec<(String, i64)> {
    let all =
        world.desk.usage.late_bill_changes(&world.operator, CONNECTION, month, None).await.unwrap();
    all.iter().rev().map(|one| (one.amount.amount.to_string(), one.lines_added)).collect()
}

#[tokio::test]
async fn a_bill_matches_within_a_cent_and_otherwise_says_by_how_much_it_differs() {
    for (unlisted, status) in [
        ("0", BillStatus::Matched),
        ("0.01", BillStatus::Matched),
        ("-0.01", BillStatus::Matched),
        ("0.02", BillStatus::Differs),
        ("-7", BillStatus::Differs),
    ] {
        let world = World::billed(month(10), vec![BillLine::new("42")]).await;
        assert_eq!(world.status(month(10)).await.status, BillStatus::Unchecked);
        world.sandbox.set_unlisted_charge(world.uin, month(10), usd(unlisted));
        world.sync(Part::Checks(month(10))).await.unwrap();
        let found = world.status(month(10)).await;
        assert_eq!((found.status, found.difference), (status, Some(Money::usd(usd(unlisted)))));
        assert_eq!(world.summary(month(10), Dimension::Product).await.coverage.count(status), 1);
    }
}

#[tokio::test]
async fn a_difference_that_outlasts_a_whole_reading_is_not_chased_again() {
    let world = World::billed(month(11), numbered(month(11), 1..=450)).await;
    world.sandbox.set_unlisted_charge(world.uin, month(11), usd("5"));
    assert_eq!(world.pages_read(world.sync(Part::Checks(month(11)))).await, 2 + 4);
    assert_eq!(world.pages_read(world.sync(Part::Checks(month(11)))).await, 0);
    assert_eq!(world.status(month(11)).await.status, BillStatus::Differs);
}

#[tokio::test]
async fn a_check_holds_only_until_the_total_changes() {
    let (world, bills) =
        (World::billed(month(11), numbered(month(11), 1..=3)).await, Part::Bills(month(11)));
    world.sync(Part::Checks(month(11))).await.unwrap();
    world.sync(bills).await.unwrap();
    assert_eq!(world.status(month(11)).await.status, BillStatus::Matched);
    world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=4));
    world.sync(bills).await.unwrap();
    let found = world.status(month(11)).await;
    assert_eq!((found.status, found.vendor_total), (BillStatus::Unchecked, None));
}

#[tokio::test]
async fn a_check_that_fails_leaves_the_bill_complete_and_says_why() {
    let world = World::billed(month(11), vec![BillLine::new("42")]).await;
    world.sandbox.inject(SUMMARY, 1, Fault::Error("UnauthorizedOperation".into()));
    assert_eq!(vendor_cause(world.sync(Part::Checks(month(11))).await), Cause::NotPermitted);
    let found = world.status(month(11)).await;
    assert_eq!(
        (found.status, found.failure.unwrap().cause),
        (BillStatus::Unchecked, Cause::NotPermitted)
    );
    world.sync(Part::Checks(month(11))).await.unwrap();
    assert_eq!(world.status(month(11)).await.failure, None);
}

#[tokio::test]
async fn a_check_that_hangs_does_not_hold_up_the_lines() {
    let world = World::billed(month(11), numbered(month(11), 1..=3)).await;
    world.sandbox.inject(SUMMARY, usize::MAX, Fault::Hang);
    let mut stuck = pin!(world.desk.sync_what_is_due());
    world.run_until_called(SUMMARY, stuck.as_mut()).await;
    world.assert_new_line_is_read_beside(stuck).await;
}

#[tokio::test]
async fn a_change_after_the_month_closed_is_found_in_the_background_and_flagged_once() {
    let world = World::billed(month(10), vec![BillLine::new("100")]).await;
    world.sync(Part::Checks(month(10))).await.unwrap();
    world.sandbox.edit_bill(world.uin, month(10), |lines| lines.push(BillLine::new("7")));
    world.advance_minutes(24 * 60 + 1).await;
    world.desk.sync_what_is_due().await.unwrap();
    world.sync(Part::Bills(month(10))).await.unwrap();
    assert_eq!(world.totals(month(10)).await, ["USD 107.00"]);
    assert_eq!(late_changes(&world, month(10)).await, [("7.00".to_owned(), 1)]);

    world.sandbox.set_bill(world.uin, month(10), vec![BillLine::new("90")]);
    world.sync(Part::Bills(month(10))).await.unwrap();
    assert_eq!(late_changes(&world, month(10)).await[1], ("-17.00".to_owned(), -1));
    let all =
        world.desk.usage.late_bill_changes(&world.operator, CONNECTION, month(10), None).await;
    assert_eq!(LateChange::net(&all.unwrap()).unwrap(), [Money::usd(usd("-10"))]);
}

#[tokio::test]
async fn what_comes_before_the_final_reading_is_not_late() {
    let world = World::billed(month(11), vec![BillLine::new("100")]).await;
    world.sandbox.set_bill(world.uin, month(11), vec![BillLine::new("120")]);
    world.advance_to("2026-12-07T00:00:00Z").await;
    world.sync(Part::Bills(month(11))).await.unwrap();
    assert_eq!(world.totals(month(11)).await, ["USD 120.00"]);
    assert_eq!(late_changes(&world, month(11)).await, []);
}

#[tokio::test]
async fn lines_can_be_told_apart_by_payment_even_in_a_bill_that_is_partly_paid() {
    let world = World::billed(month(10), numbered(month(10), 1..=4)).await;
    assert_eq!(world.status(month(10)).await.payment, None);
    for (paid, payment) in
        [(0, Payment::Unpaid), (3, Payment::Partly), (1, Payment::Partly), (4, Payment::Paid)]
    {
        world.sandbox.set_paid_lines(world.uin, month(10), paid);
        world.sync(Part::Checks(month(10))).await.unwrap();
        assert_eq!(world.status(month(10)).await.payment, Some(payment));
        for (name, count) in [("paid", paid), ("unpaid", 4 - paid), ("", 0)] {
            let filter = LineFilter::default().and(Dimension::Payment, name);
            assert_eq!(world.lines_where(month(10), &filter).await.len(), count, "{paid} {name}");
        }
        assert_eq!(world.totals(month(10)).await, ["USD 10.00"]);
    }
    assert_eq!(late_changes(&world, month(10)).await, []);
}

#[tokio::test]
async fn a_vendor_that_lists_a_line_as_both_paid_and_unpaid_does_not_double_it() {
    let world = World::billed(month(10), numbered(month(10), 1..=4)).await;
    world.sandbox.set_quirks(Quirks { ignores_payment_status: true, ..Quirks::default() });
    world.sync(Part::Checks(month(10))).await.unwrap();
    let found = world.status(month(10)).await;
    assert_eq!((found.status, found.payment), (BillStatus::Matched, None));
    assert_eq!(world.totals(month(10)).await, ["USD 10.00"]);
}
