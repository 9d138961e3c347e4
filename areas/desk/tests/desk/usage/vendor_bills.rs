//! The vendor's own sums and files, with a partner's key.

use connections::{ConnectionProblem, runs::Part};
use model::{Cause, Month, Problem};
use sandbox::{BillLine, Fault, Quirks};
use usage::{
    UsageProblem,
    vendor_bills::{BillFile, Breakdown, Compared, DaysToCheck, FileLanguage, FileLink, FileRows},
};

use crate::harness::*;

const BY_DAY: &str = "DescribeCustomerBillDetailByDay";
const FILE: &str = "DescribeCustomerBillDownloadUrl";

fn month_named(text: &str) -> Month {
    text.parse().unwrap()
}

/// `name: vendor ours difference`, with a dash for what is missing.
fn as_text(row: &Compared) -> String {
    let figures = [row.vendor, row.ours, row.difference];
    let figures = figures.map(|amount| amount.map_or("-".to_owned(), |amount| amount.to_string()));
    format!("{}: {}", row.name, figures.join(" "))
}

async fn by_product(world: &World, month: Month) -> (Vec<String>, Option<usize>) {
    let found = world.desk.usage.compare_with_vendor(
        &world.operator,
        CONNECTION,
        month,
        world.uin,
        Breakdown::Product,
    );
    let found = found.await.unwrap();
    (found.rows.iter().chain([&found.total]).map(as_text).collect(), found.differing())
}

async fn days(
    world: &World,
    text: &str,
    wanted: DaysToCheck,
) -> platform::Result<usage::vendor_bills::DayComparison> {
    world
        .desk
        .usage
        .compare_days_with_vendor(&world.operator, CONNECTION, month_named(text), world.uin, wanted)
        .await
}

async fn file(world: &World, text: &str, file: BillFile) -> platform::Result<Option<FileLink>> {
    world
        .desk
        .usage
        .bill_file(&world.operator, CONNECTION, month_named(text), file, FileLanguage::Chinese)
        .await
}

#[tokio::test]
async fn a_fresh_mirror_agrees_with_every_summary_whatever_types_the_vendor_sends() {
    let (world, october) = (World::synced().await, month_named("2026-10"));
    world.sync(Part::Bills(october)).await.unwrap();
    let total = world.sandbox.bill_total(world.uin, october);
    for drift in [false, true] {
        world.sandbox.set_quirks(Quirks { drift, ..Quirks::default() });
        for by in [Breakdown::Product, Breakdown::Region, Breakdown::PayMode] {
            let found = world.desk.usage.compare_with_vendor(
                &world.operator,
                CONNECTION,
                october,
                world.uin,
                by,
            );
            let found = found.await.unwrap();
            assert_eq!(
                (found.total.vendor, found.total.ours),
                (Some(total), Some(total)),
                "{by:?}"
            );
            assert_eq!(found.differing(), Some(0), "{by:?}");
            assert!(
                found.rows.iter().all(|row| row.parts.is_empty() != (by == Breakdown::PayMode))
            );
        }
    }
}

#[tokio::test]
async fn the_smallest_difference_and_a_name_on_one_side_only_both_show() {
    let (world, october) = (World::synced().await, month_named("2026-10"));
    let ours = vec![line("Disk Space", "10"), line("Gone", "2"), line("Same", "1")];
    world.sandbox.set_bill(world.uin, october, ours);
    world.sync(Part::Bills(october)).await.unwrap();
    let theirs = vec![line("disk\u{a0}space", "10.00000001"), line("New", "2"), line("Same", "1")];
    world.sandbox.set_bill(world.uin, october, theirs);
    let expected = [
        "disk\u{a0}space: 10.00000001 10.00 0.00000001",
        "New: 2.00 - 2.00",
        "Same: 1.00 1.00 0.00",
        "Gone: - 2.00 -2.00",
        ": 13.00000001 13.00 0.00000001",
    ];
    assert_eq!(by_product(&world, october).await, (expected.map(String::from).to_vec(), Some(3)));
}

#[tokio::test]
async fn transaction_types_are_compared_within_their_pay_mode() {
    let (world, october) = (World::synced().await, month_named("2026-10"));
    world.sandbox.set_bill(world.uin, october, vec![BillLine::new("3")]);
    world.sync(Part::Bills(october)).await.unwrap();
    world.sandbox.set_bill(
        world.uin,
        october,
        vec![BillLine::new("3").with("TransactionType", "Spot")],
    );
    let found = world.desk.usage.compare_with_vendor(
        &world.operator,
        CONNECTION,
        october,
        world.uin,
        Breakdown::PayMode,
    );
    let found = found.await.unwrap();
    let parts = Vec::from_iter(found.rows[0].parts.iter().map(as_text));
    assert_eq!(parts, ["Spot: 3.00 - 3.00", "Hourly settlement: - 3.00 -3.00"]);
    assert_eq!((found.total.difference, found.differing()), (Some(usd("0")), Some(2)));
}

#[tokio::test]
async fn a_bill_that_was_never_read_is_not_taken_for_zero() {
    let (world, october) = (World::synced().await, month_named("2026-10"));
    world.sandbox.set_bill(world.uin, october, vec![line("Disk", "10")]);
    assert_eq!(
        by_product(&world, october).await,
        (vec!["Disk: 10.00 - -".into(), ": 10.00 - -".into()], None)
    );
}

#[tokio::test]
async fn only_the_days_that_are_asked_for_cost_a_call() {
    let world = World::synced().await;
    let late = BillLine::new("7").with("TransactionTime", "2026-11-02 23:59:59");
    world.sandbox.set_bill(world.uin, month_named("2026-11"), vec![BillLine::new("5")]);
    world.sync(Part::Bills(month_named("2026-11"))).await.unwrap();
    world.sandbox.set_bill(world.uin, month_named("2026-11"), vec![BillLine::new("5"), late]);

    let unchecked = days(&world, "2026-11", DaysToCheck::None).await.unwrap();
    assert_eq!((unchecked.rows.len(), world.calls_to(BY_DAY)), (15, 0));
    let one =
        days(&world, "2026-11", DaysToCheck::One("2026-11-02".parse().unwrap())).await.unwrap();
    assert_eq!(
        Vec::from_iter(one.rows[..2].iter().map(as_text)),
        ["2026-11-01: - 5.00 -", "2026-11-02: 7.00 0.00 7.00"]
    );
    assert_eq!(world.calls_to(BY_DAY), 1);
    let all = days(&world, "2026-11", DaysToCheck::All).await.unwrap();
    assert_eq!(
        (as_text(&all.rows[0]), world.calls_to(BY_DAY)),
        ("2026-11-01: 5.00 5.00 0.00".into(), 16)
    );
    assert!(all.rows.iter().all(|row| row.difference.is_some()));
}

#[tokio::test]
async fn checking_days_stops_at_a_failure_and_refuses_days_without_a_total() {
    let world = World::synced().await;
    let tomorrow = DaysToCheck::One("2026-11-16".parse().unwrap());
    assert_eq!(refused(days(&world, "2026-11", tomorrow).await), UsageProblem::DayNotInMonth);
    assert_eq!(
        refused(days(&world, "2025-05", DaysToCheck::All).await),
        UsageProblem::NoDailyTotals
    );
    assert_eq!(world.calls_to(BY_DAY), 0);

    world.sandbox.inject(BY_DAY, usize::MAX, Fault::Error("UnauthorizedOperation".into()));
    let found = days(&world, "2026-10", DaysToCheck::All).await.unwrap();
    assert_eq!((found.rows.len(), found.failure.unwrap().cause), (31, Cause::NotPermitted));
    assert!(world.calls_to(BY_DAY) <= 4);
}

#[tokio::test]
async fn a_file_is_waited_for_briefly_and_its_link_is_handed_on() {
    let world = World::synced().await;
    world.sandbox.set_quirks(Quirks { seconds_to_make_a_file: Some(50), ..Quirks::default() });
    let lines = BillFile::Customer(world.uin, FileRows::Lines);
    assert_eq!((file(&world, "2026-10", lines).await.unwrap(), world.calls_to(FILE)), (None, 3));
    world.advance_minutes(1).await;
    let link = file(&world, "2026-10", lines).await.unwrap().unwrap();
    assert_eq!(
        link.url(),
        format!("{}/files/lines-{}-2026-10.csv", world.sandbox.endpoint(), world.uin)
    );
    assert!(world.sandbox.calls().last().unwrap().body.contains("zh_cn"));
}

#[tokio::test]
async fn a_link_that_is_not_https_is_an_unreadable_reply() {
    let world = World::synced().await;
    let download_url = Some("javascript:alert(1)".to_owned());
    world.sandbox.set_quirks(Quirks {
        seconds_to_make_a_file: Some(0),
        download_url,
        ..Quirks::default()
    });
    assert_eq!(
        vendor_cause(file(&world, "2026-10", BillFile::Commission).await),
        Cause::UnreadableReply
    );
}

#[tokio::test]
async fn a_file_that_cannot_exist_is_refused_without_a_call() {
    let world = World::synced().await;
    for (month, wanted, problem) in [
        ("2026-11", BillFile::Pack(FileRows::Lines), UsageProblem::MonthNotBilled.into()),
        ("2026-12", BillFile::Commission, Problem::MonthInFuture),
        (
            "2023-10",
            BillFile::Customer(world.uin, FileRows::Resources),
            UsageProblem::NoFileSoEarly.into(),
        ),
        ("2022-05", BillFile::Pack(FileRows::Lines), UsageProblem::NoFileSoEarly.into()),
        ("2026-10", BillFile::Own(FileRows::Lines), ConnectionProblem::WrongKind.into()),
    ] {
        assert_eq!(refused(file(&world, month, wanted).await), problem, "{wanted:?}");
    }
    assert_eq!(world.calls_to(FILE), 0);

    world.sandbox.set_quirks(Quirks { seconds_to_make_a_file: Some(0), ..Quirks::default() });
    world.advance_to("2026-12-04T17:00:00Z").await;
    assert!(file(&world, "2026-11", BillFile::Pack(FileRows::Lines)).await.unwrap().is_some());
}
