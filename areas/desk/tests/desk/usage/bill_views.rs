use connections::runs::Part;
use model::{Cause, Money};
use sandbox::{BillLine, Fault};
use usage::{
    UsageProblem,
    bills::{
        ComparedGroup, Cursor, Dimension, Field, FieldValue, LineFilter, Obstacle, Projection,
    },
};

use crate::harness::*;

async fn two_months() -> World {
    let world =
        World::billed(month(9), vec![line("Disk", "30"), line("Old", "5"), line("Same", "1")])
            .await;
    let discounted = line("Disk", "100").with("OriginalCost", "125").with("VoucherDeduction", "5");
    world.sandbox.set_bill(
        world.uin,
        month(10),
        vec![discounted, line("New", "9"), line("Same", "1")],
    );
    world.sync(Part::Bills(month(10))).await.unwrap();
    world
}

#[tokio::test]
async fn a_month_is_set_against_the_one_before_including_what_has_gone() {
    let (world, all) = (two_months().await, LineFilter::default());
    let compare = |number| {
        world.desk.usage.bill_comparison(
            &world.operator,
            CONNECTION,
            month(number),
            &all,
            Dimension::Product,
        )
    };
    let october = compare(10).await.unwrap();
    let changes =
        october.groups.rows.iter().map(|row| format!("{} {}", row.group.name, row.change.unwrap()));
    assert_eq!(Vec::from_iter(changes), ["Disk 70.00", "New 9.00", "Same 0.00", "Old -5.00"]);
    let whole = &october.overall.rows[0];
    let parts =
        [whole.group.list_price, whole.group.discount, whole.group.voucher, whole.change.unwrap()];
    assert_eq!(parts, ["135", "20", "5", "74"].map(usd));

    let after_a_gap = compare(9).await.unwrap().groups;
    assert_eq!(
        (after_a_gap.obstacle, after_a_gap.rows[0].change),
        (Some(Obstacle::Incomplete), None)
    );
}

#[tokio::test]
async fn the_changes_by_day_add_up_to_their_total_and_payment_is_not_compared() {
    let on = |day: &str, cost| {
        BillLine::new(cost).with("TransactionTime", &format!("2026-{day} 09:00:00"))
    };
    let october = [("10-01", "10"), ("10-02", "20"), ("10-20", "40"), ("10-31", "80")];
    let world = World::billed(month(10), october.map(|(day, cost)| on(day, cost)).to_vec()).await;
    world.sandbox.set_bill(world.uin, month(11), vec![on("11-01", "11")]);
    let all = LineFilter::default();
    let compare = async |filter, by| {
        world.sync(Part::Bills(month(11))).await.unwrap();
        world
            .desk
            .usage
            .bill_comparison(&world.operator, CONNECTION, month(11), filter, by)
            .await
            .unwrap()
    };
    let changes = |rows: &[ComparedGroup]| {
        Vec::from_iter(rows.iter().map(|row| format!("{} {}", row.group.name, row.change.unwrap())))
    };

    let running = compare(&all, Dimension::Day).await;
    assert_eq!(changes(&running.groups.rows), ["2026-11-01 1.00", "2026-11-02 -20.00"]);
    assert_eq!(changes(&running.totals), [" -19.00"]);
    world.advance_to("2026-12-02T00:00:00+08:00").await;
    let over = compare(&all, Dimension::Day).await;
    assert_eq!(
        (changes(&over.totals), changes(&over.overall.rows)),
        (vec![" -59.00".into()], vec![" -139.00".into()])
    );

    let by_payment = compare(&all, Dimension::Payment).await;
    assert_eq!(
        (by_payment.groups.obstacle, by_payment.totals[0].change),
        (Some(Obstacle::Payment), None)
    );
    assert_eq!(by_payment.overall, over.overall);
    let unpaid = all.clone().and(Dimension::Payment, "unpaid");
    assert_eq!(
        compare(&unpaid, Dimension::Product).await.overall.obstacle,
        Some(Obstacle::Payment)
    );
    let movers =
        world.desk.usage.bill_movers(&world.operator, CONNECTION, month(11), &unpaid, 9).await;
    assert_eq!(movers.unwrap(), []);
}

#[tokio::test]
async fn movers_are_the_largest_changes_and_never_a_bill_that_was_not_read() {
    let (world, all) = (two_months().await, LineFilter::default());
    let movers = async |number| {
        let movers =
            world.desk.usage.bill_movers(&world.operator, CONNECTION, month(number), &all, 9).await;
        Vec::from_iter(movers.unwrap().iter().map(|one| format!("{} {}", one.product, one.change)))
    };
    assert_eq!(movers(10).await, ["Disk 70.00", "New 9.00", "Old -5.00"]);
    assert_eq!(movers(9).await, [""; 0]);

    world.advance_to("2026-11-16T00:00:00+08:00").await;
    world.sandbox.set_bill(
        world.uin,
        month(11),
        vec![line("Disk", "50"), line("New", "9"), line("Same", "0.5")],
    );
    world.sync(Part::Bills(month(11))).await.unwrap();
    assert_eq!(movers(11).await, ["New 4.50"], "half a month is set against half of the last");
}

async fn projection(world: &World, of: u8) -> Option<Projection> {
    let (daily, all) = (world.summary(month(of), Dimension::Day).await, LineFilter::default());
    world
        .desk
        .usage
        .bill_projection(&world.operator, "main", month(of), &all, &daily)
        .await
        .unwrap()
}

fn spent_on(day: u8, cost: &str) -> BillLine {
    BillLine::new(cost).with("TransactionTime", &format!("2026-11-{day:02} 09:00:00"))
}

#[tokio::test]
async fn the_projection_goes_on_at_the_last_weeks_pace() {
    let lines = (1..=14).map(|day| spent_on(day, if day < 8 { "50" } else { "10" }));
    let world = World::billed(month(11), lines.chain([spent_on(15, "4")]).collect()).await;
    let Projection { totals, days } = projection(&world, 11).await.unwrap();
    // 350 and 70 so far, and 10 for each of the 16 days from the 15th.
    assert_eq!((totals, days), (vec![Money::usd(usd("580"))], 7));

    world.sync(Part::Bills(month(10))).await.unwrap();
    assert_eq!(projection(&world, 10).await, None);
    world.sandbox.inject(DETAIL, usize::MAX, Fault::Status(503));
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(11))).await), Cause::VendorFault);
    assert_eq!(projection(&world, 11).await, None);
}

#[tokio::test]
async fn a_purchase_counts_once_in_the_projection_and_not_at_all_in_the_daily_spend() {
    let bought = |day| spent_on(day, "7000").with("BillingMode", "Monthly subscription");
    let settled = spent_on(13, "700").with("TransactionType", "Monthly settlement");
    let lines = (1..=14).map(|day| spent_on(day, "10")).chain([bought(12), settled, bought(15)]);
    let world = World::billed(month(11), lines.collect()).await;
    // 14,840 so far, and 10 for each of the 16 days from the 15th.
    assert_eq!(projection(&world, 11).await.unwrap().totals, [Money::usd(usd("15000"))]);
    assert_eq!(world.customer().await.daily_spend, Some(usd("10")));
}

#[tokio::test]
async fn pages_run_across_customers_in_both_directions() {
    let (world, all) = (World::synced().await, LineFilter::default());
    world.sync(Part::Bills(month(10))).await.unwrap();
    let expected = world.lines_where(month(10), &all).await;
    let (mut seen, mut cursor) = (Vec::new(), Cursor::Last);
    loop {
        let page = world
            .desk
            .usage
            .bill_lines(&world.operator, CONNECTION, month(10), &all, cursor, 7)
            .await
            .unwrap();
        assert_eq!((page.has_later, page.summary.line_count()), (cursor != Cursor::Last, 30));
        cursor = Cursor::Before(page.lines[0].key);
        seen.splice(0..0, page.lines);
        if !page.has_earlier {
            break;
        }
    }
    assert_eq!((seen.len(), seen), (30, expected));
}

#[tokio::test]
async fn every_field_that_the_vendor_gives_is_kept_even_a_new_or_odd_one() {
    let line = BillLine::new("1").with("TaxAmount", "0.09").with("ComponentUsage", "n/a");
    let world = World::billed(month(11), vec![line]).await;
    let row = world.lines_where(month(11), &LineFilter::default()).await.remove(0);
    assert_eq!(
        world.desk.usage.bill_line(&world.operator, CONNECTION, month(11), row.key).await.unwrap(),
        row
    );
    let text = |text: &str| FieldValue::Text(text.to_owned().into());
    assert_eq!(Field::Other.value(&row), text("TaxAmount: 0.09"));
    assert_eq!(Field::Usage.value(&row), text("n/a"));
    assert_eq!(Field::Duration.value(&row), FieldValue::Number("1"));
    assert_eq!(Field::UsedFrom.value(&row), FieldValue::Time(month(11).starts_at()));
}

#[tokio::test]
async fn a_scan_keeps_long_and_short_bills_in_order() {
    let lengths = [499, 1, 1200, 0, 500, 501, 2, 3];
    let world = World::with_customers(lengths.len()).await;
    let mut expected = Vec::new();
    for (customer, length) in world.sandbox.customers().iter().zip(lengths) {
        world.sandbox.set_bill(customer.uin, month(10), vec![BillLine::new("1"); length]);
        expected.extend((0..length).map(|ordinal| (customer.uin, ordinal)));
    }
    expected.sort();
    world.sync(Part::Customers).await.unwrap();
    world.sync(Part::Bills(month(10))).await.unwrap();

    let scan = world.desk.usage.scan_bill_lines(
        &world.operator,
        CONNECTION,
        month(10),
        LineFilter::default(),
    );
    let (mut scan, mut seen) = (scan.await.unwrap(), Vec::new());
    while let Some(batch) = scan.next().await.unwrap() {
        seen.extend(batch.iter().map(|row| (row.key.uin, row.key.ordinal as usize)));
    }
    assert_eq!(seen, expected);
}

#[tokio::test]
async fn a_scan_gives_the_bill_as_it_was_even_if_a_sync_replaces_it_half_way() {
    let world = World::billed(month(10), vec![BillLine::new("1"); 3000]).await;
    let scan = || {
        world.desk.usage.scan_bill_lines(
            &world.operator,
            CONNECTION,
            month(10),
            LineFilter::default(),
        )
    };
    let mut begun = scan().await.unwrap();
    let mut lines = begun.next().await.unwrap().unwrap();
    let others = (scan().await.unwrap(), scan().await.unwrap());
    assert_eq!(refused(scan().await), UsageProblem::TooManyExports);
    drop(others);

    world.sandbox.set_bill(world.uin, month(10), vec![BillLine::new("2"); 10]);
    world.sync(Part::Bills(month(10))).await.unwrap();
    while let Some(batch) = begun.next().await.unwrap() {
        lines.extend(batch);
    }
    assert_eq!(lines.iter().filter(|row| row.line.total == usd("1")).count(), 3000);
    assert_eq!((lines.len(), world.totals(month(10)).await), (3000, vec!["USD 20.00".to_owned()]));
}
