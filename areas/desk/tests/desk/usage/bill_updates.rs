//! Keeping a month up to date, and resuming a reading.

use connections::runs::Part;
use model::{Cause, Permission, Problem, Role};
use sandbox::{BillLine, Fault, Quirks};
use usage::bills::{BillStatus, Dimension};

use crate::harness::*;

async fn costs(world: &World) -> Vec<String> {
    world.lines(month(11)).await.iter().map(|line| line.total.to_string()).collect()
}

/// The mirror holds the vendor's lines in the vendor's order, and every total agrees with them.
async fn assert_mirrored(world: &World, numbers: impl Iterator<Item = u32>) {
    let expected: Vec<String> = numbers.map(|number| format!("{number}.00")).collect();
    assert_eq!(costs(world).await, expected);
    for by in [Dimension::Customer, Dimension::Day, Dimension::Product, Dimension::Instance] {
        let summary = world.summary(month(11), by).await;
        assert_eq!(summary.totals()[0].amount, world.sandbox.bill_total(world.uin, month(11)));
        assert_eq!((summary.line_count(), summary.coverage.is_complete()), (expected.len(), true));
    }
}

#[tokio::test]
async fn the_open_month_is_caught_up_from_its_last_page() {
    let (world, bills) =
        (World::billed(month(11), numbered(month(11), 1..=850)).await, Part::Bills(month(11)));
    assert_eq!(world.pages_read(world.sync(bills)).await, 2);
    for (last, pages) in [(1000, 2), (1001, 3), (1002, 2)] {
        world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=last));
        assert_eq!(world.pages_read(world.sync(bills)).await, pages);
        assert_mirrored(&world, 1..=last).await;
    }
    world.advance_minutes(24 * 60).await;
    assert_eq!(world.pages_read(world.sync(bills)).await, 7, "once a day it is read whole");
}

#[tokio::test]
async fn a_vendor_that_lists_the_newest_line_first_is_caught_up_from_its_first_page() {
    let (world, bills) = (World::billed(month(11), vec![]).await, Part::Bills(month(11)));
    world.sandbox.set_quirks(Quirks { newest_lines_first: true, ..Quirks::default() });
    for (last, pages) in [(850, 6), (850, 1), (860, 1), (1070, 2)] {
        world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=last));
        assert_eq!(world.pages_read(world.sync(bills)).await, pages, "{last}");
        assert_mirrored(&world, (1..=last).rev()).await;
    }
    world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=1069));
    world.sync(bills).await.unwrap();
    assert_mirrored(&world, (1..=1069).rev()).await;
}

#[tokio::test]
async fn late_changed_and_withdrawn_lines_are_picked_up_wherever_they_are() {
    type Edit = fn(&mut Vec<u32>);
    let edits: [Edit; 7] = [
        |costs| costs.insert(3, 9000),
        |costs| costs[3] = 9000,
        |costs| costs[449] = 9000,
        |costs| costs.retain(|&cost| cost != 4),
        |costs| costs.truncate(449),
        |costs| costs.truncate(300),
        |costs| costs.push(450),
    ];
    let lines = |costs: &[u32]| costs.iter().map(|cost| BillLine::new(&cost.to_string())).collect();
    for edit in edits {
        let mut costs = Vec::from_iter(1..=450);
        let world = World::billed(month(11), lines(&costs)).await;
        edit(&mut costs);
        world.sandbox.set_bill(world.uin, month(11), lines(&costs));
        world.sync(Part::Bills(month(11))).await.unwrap();
        world.sync(Part::Checks(month(11))).await.unwrap();
        assert_mirrored(&world, costs.into_iter()).await;
        assert_eq!(world.status(month(11)).await.status, BillStatus::Matched);
    }
}

#[tokio::test]
async fn two_processes_catching_up_at_once_add_each_line_once() {
    let world = World::billed(month(11), numbered(month(11), 1..=250)).await;
    world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=700));
    let (other, part) = (world.second_desk().await, Part::Bills(month(11)));
    tokio::try_join!(world.sync(part), other.sync(&world.operator, CONNECTION, part)).unwrap();
    assert_mirrored(&world, 1..=700).await;
}

/// So that an outage after the last page with lines cuts the reading off too.
fn without_totals(world: &World) {
    world.sandbox.set_quirks(Quirks { total: Some(0), ..Quirks::default() });
}

#[tokio::test]
async fn a_reading_cut_off_after_any_page_goes_on_from_there() {
    for pages_before in 0..=5 {
        let world = World::with_customers(1).await;
        world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=850));
        world.sync(Part::Customers).await.unwrap();
        without_totals(&world);
        world.sandbox.inject(DETAIL, pages_before, Fault::Pass);
        world.sandbox.inject(DETAIL, usize::MAX, Fault::Status(503));
        assert_eq!(vendor_cause(world.sync(Part::Bills(month(11))).await), Cause::VendorFault);
        assert_eq!(costs(&world).await, [""; 0]);

        world.sandbox.clear_faults();
        let other = world.second_desk().await;
        let resumed = other.sync(&world.operator, CONNECTION, Part::Bills(month(11)));
        assert_eq!(world.pages_read(resumed).await, 6 - pages_before.saturating_sub(1));
        assert_mirrored(&world, 1..=850).await;
    }
}

#[tokio::test]
async fn a_reading_whose_pages_have_shifted_meanwhile_starts_again() {
    let world = World::with_customers(1).await;
    world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=850));
    world.sync(Part::Customers).await.unwrap();
    world.sandbox.inject(DETAIL, 3, Fault::Pass);
    world.sandbox.inject(DETAIL, usize::MAX, Fault::Status(503));
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(11))).await), Cause::VendorFault);
    world.sandbox.clear_faults();
    world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 2..=850));
    world.sync(Part::Bills(month(11))).await.unwrap();
    assert_mirrored(&world, 2..=850).await;
}

#[tokio::test]
async fn a_sync_that_gave_up_does_not_read_again_what_it_had_finished() {
    let (world, bills) = (World::with_customers(40).await, Part::Bills(month(10)));
    world.sync(Part::Customers).await.unwrap();
    without_totals(&world);
    let all = world.pages_read(world.sync(bills)).await;
    world.sandbox.inject(DETAIL, 20, Fault::Pass);
    world.sandbox.inject(DETAIL, usize::MAX, Fault::Status(503));
    assert_eq!(vendor_cause(world.sync(bills).await), Cause::VendorFault);
    world.sandbox.clear_faults();
    let rest = world.pages_read(world.sync(bills)).await;
    assert!((all - 20..=all - 16).contains(&rest), "{rest} of {all}");
    assert_eq!(world.pages_read(world.sync(bills)).await, all);
}

#[tokio::test]
async fn a_month_last_read_before_it_closed_is_incomplete_until_it_is_read_again() {
    let world = World::billed(month(11), numbered(month(11), 1..=3)).await;
    world.advance_to("2026-12-06T00:00:00+08:00").await;
    assert_eq!(world.status(month(11)).await.status, BillStatus::Incomplete);
    world.sync(Part::Bills(month(11))).await.unwrap();
    assert_eq!(world.status(month(11)).await.status, BillStatus::Unchecked);
}

#[tokio::test]
async fn only_an_admin_backfills_and_the_background_then_reads_those_months() {
    let world = World::synced().await;
    let (desk, finance) = (&world.desk, world.actor(Role::Finance).await);
    for denied in [
        desk.usage.backfill(&finance, CONNECTION, "2026-08").await.map(drop),
        desk.refresh(&finance, CONNECTION, Part::Bills(month(8))).await,
    ] {
        assert!(matches!(denied, Err(platform::Error::Forbidden(Permission::ManageConnections))));
    }
    for first in ["2026-12", "2019-01", "August"] {
        let outcome = desk.usage.backfill(&world.operator, CONNECTION, first).await;
        assert_eq!(invalid(outcome), [("first", Problem::NotAChoice)]);
    }
    assert_eq!(desk.usage.backfill(&world.operator, CONNECTION, "2026-07").await.unwrap(), 2);
    desk.sync_what_is_due().await.unwrap();
    for (number, is_read) in [(6, false), (7, true), (8, true)] {
        let coverage = world.summary(month(number), Dimension::Customer).await.coverage;
        assert_eq!(coverage.is_complete(), is_read, "{number}");
    }
    desk.refresh(&finance, CONNECTION, Part::Bills(month(8))).await.unwrap();
    let audited = world.audit(access::audit::Topic::Connections).await.pop().unwrap();
    assert_eq!(audited.new_value.as_deref(), Some("2026-07"));
}
