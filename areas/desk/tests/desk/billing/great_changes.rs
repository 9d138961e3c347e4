//! One reply from the vendor is not enough to refund or drop a bill.

use billing::{
    BillingProblem,
    invoices::{Obstacle, Review},
};
use connections::runs::Part;
use desk::alerts::News;
use model::{Cause, Role};
use platform::Error;
use sandbox::Fault;

use crate::harness::*;

/// September is issued at 1,000, and October's bill is 300.
async fn issued() -> World {
    let world = World::checked(month(9), vec![line("Compute", "1000")]).await;
    world.close(month(9)).await;
    world.bill(month(10), vec![line("Compute", "300")]).await;
    world
}

async fn reviews(world: &World) -> Vec<Review> {
    world.checklist(month(10)).await.changes.iter().map(|change| change.review).collect()
}

async fn alerts(world: &World) -> usize {
    world.news().await.iter().filter(|news| matches!(news, News::BillChanged { .. })).count()
}

#[tokio::test]
async fn a_bill_that_vanishes_after_issue_raises_an_alert_and_refunds_nothing() {
    let world = issued().await;
    world.sandbox.set_bill(world.uin, month(9), Vec::new());
    world.advance_minutes(1).await;
    let viewer = world.actor(Role::Viewer).await;
    world.desk.usage.refresh_bill(&viewer, CONNECTION, month(9), world.uin).await.unwrap();
    assert_eq!((reviews(&world).await, alerts(&world).await), (vec![Review::Waiting], 1));
    assert_eq!(world.close_one(month(10)).await.heading.total.to_string(), "$300.00");
    assert_eq!((reviews(&world).await, alerts(&world).await), (vec![Review::Waiting], 1));

    world.bill(month(9), vec![line("Compute", "1000")]).await;
    assert_eq!((reviews(&world).await, alerts(&world).await), (vec![], 0));
}

#[tokio::test]
async fn every_change_is_listed_and_only_a_great_one_waits() {
    for (now, review, total) in [
        ("1100", Review::NotNeeded, "$400.00"),
        ("900", Review::NotNeeded, "$200.00"),
        ("1100.01", Review::Waiting, "$300.00"),
        ("500", Review::Waiting, "$300.00"),
    ] {
        let world = issued().await;
        world.bill(month(9), vec![line("Compute", now)]).await;
        assert_eq!(reviews(&world).await, [review], "{now}");
        assert_eq!(world.draft(month(10)).await.total.to_string(), total, "{now}");
    }
}

#[tokio::test]
async fn an_approvers_verdict_holds_for_the_bill_that_they_saw() {
    let world = issued().await;
    let (clerk, approver) = (world.actor(Role::Finance).await, world.actor(Role::Approver).await);
    world.bill(month(9), vec![line("Compute", "800")]).await;
    let mark = world.checklist(month(10)).await.changes.remove(0).mark;
    let decide = async |actor, accepts| {
        world
            .desk
            .billing
            .decide_on_bill_change(actor, &world.account(world.uin).await, month(9), &mark, accepts)
            .await
    };
    assert!(matches!(decide(&clerk, true).await, Err(Error::Forbidden(_))));
    decide(&approver, false).await.unwrap();
    assert_eq!(
        (shown(&world.draft(month(10)).await), alerts(&world).await),
        (vec!["usage 300.00".into()], 0)
    );
    decide(&approver, true).await.unwrap();
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 300.00", "late_change -200.00"]);

    world.bill(month(9), Vec::new()).await;
    assert_eq!(refused(decide(&approver, true).await), BillingProblem::BillChangedAgain);
    assert_eq!(
        (shown(&world.draft(month(10)).await), alerts(&world).await),
        (vec!["usage 300.00".into()], 1)
    );
}

#[tokio::test]
async fn a_change_that_is_accepted_late_goes_on_the_invoice_after() {
    let world = issued().await;
    world.bill(month(9), vec![line("Compute", "1500")]).await;
    world.close(month(10)).await;
    world.accept_bill(month(9)).await;
    world.advance_to("2026-12-07T00:00:00Z").await;
    world.bill(month(11), vec![line("Compute", "1")]).await;
    assert_eq!(
        shown(&world.close_one(month(11)).await.content.figures),
        ["usage 1.00", "late_change 500.00"]
    );
}

#[tokio::test]
async fn a_bill_that_shrinks_before_issue_is_held_up_until_it_is_back_or_accepted() {
    let whole = || vec![line("Compute", "600"), line("Storage", "400")];
    for (shrunk, issued) in [(Vec::new(), 0), (vec![line("Compute", "600")], 1)] {
        let world = World::checked(month(10), whole()).await;
        let obstacles = async || world.checklist(month(10)).await.drafts.remove(0).obstacles;
        world.bill(month(10), shrunk.clone()).await;
        assert_eq!(
            (world.close(month(10)).await, obstacles().await),
            (vec![], vec![Obstacle::BillShrank])
        );
        world.bill(month(10), whole()).await;
        assert_eq!(obstacles().await, []);

        world.bill(month(10), shrunk).await;
        world.accept_bill(month(10)).await;
        assert_eq!(world.close(month(10)).await.len(), issued);
        assert_eq!(world.checklist(month(10)).await.drafts, []);
    }
}

#[tokio::test]
async fn a_refund_before_issue_holds_up_nothing() {
    let world = World::checked(month(10), vec![line("Compute", "600")]).await;
    world.bill(month(10), vec![line("Compute", "600"), line("Compute", "-500")]).await;
    assert_eq!(world.close_one(month(10)).await.heading.total.to_string(), "$100.00");
}

#[tokio::test]
async fn a_change_to_a_month_that_was_issued_long_ago_is_found_and_charged() {
    let world = World::checked(month(3), vec![line("Compute", "1000")]).await;
    world.close(month(3)).await;
    world.sandbox.set_bill(world.uin, month(10), Vec::new());
    world.sandbox.set_bill(world.uin, month(3), vec![line("Compute", "1007")]);
    world.advance_minutes(25 * 60).await;
    for _ in 0..2 {
        world.desk.sync_what_is_due().await.unwrap();
    }
    assert_eq!(shown(&world.close_one(month(10)).await.content.figures), ["late_change 7.00"]);
}

#[tokio::test]
async fn an_old_month_that_the_vendor_refuses_raises_no_alert() {
    let world = World::checked(month(3), vec![line("Compute", "1000")]).await;
    world.close(month(3)).await;
    world.advance_minutes(1).await;
    world.sandbox.inject(SUMMARY, 1, Fault::Error("InvalidParameterValue.InvalidMonth".into()));
    assert_eq!(vendor_cause(world.sync(Part::Checks(month(3))).await), Cause::Refused);
    assert!(!world.news().await.iter().any(|news| matches!(news, News::SyncFailing { .. })));
}

#[tokio::test]
async fn a_verdict_ends_when_the_bill_changes_even_if_it_comes_back_to_the_same() {
    let world = issued().await;
    world.bill(month(9), Vec::new()).await;
    world.accept_bill(month(9)).await;
    world.bill(month(9), vec![line("Compute", "1000")]).await;
    world.bill(month(9), Vec::new()).await;
    assert_eq!(reviews(&world).await, [Review::Waiting]);
    assert_eq!(world.draft(month(10)).await.total.to_string(), "$300.00");
}

#[tokio::test]
async fn cancelling_is_no_way_round_the_approver() {
    let world = issued().await;
    world.bill(month(9), vec![line("Compute", "1000"), line("Compute", "-900")]).await;
    let cancel = || world.credit("INV-2026-00001", cancellation(0));
    assert_eq!(refused(cancel().await), BillingProblem::BillChangeUnaccepted);
    world.accept_bill(month(9)).await;
    cancel().await.unwrap();
    assert_eq!(world.draft(month(9)).await.total.to_string(), "$100.00");
}

#[tokio::test]
async fn more_lines_that_all_cost_nothing_are_no_refund() {
    let world = World::checked(month(10), vec![line("Compute", "1000")]).await;
    world.bill(month(10), vec![line("Compute", "0"), line("Storage", "0")]).await;
    assert_eq!(world.checklist(month(10)).await.drafts[0].obstacles, [Obstacle::BillShrank]);
}

#[tokio::test]
async fn an_invoice_knows_which_later_one_carries_its_change() {
    let world = issued().await;
    world.bill(month(9), vec![line("Compute", "1050")]).await;
    let october = world.close_one(month(10)).await.heading.number;
    let carriers = async || {
        let late = world.desk.billing.late_changes_to(&world.operator, "INV-2026-00001").await;
        Vec::from_iter(late.unwrap().carried.into_iter().map(|(number, _)| number))
    };
    assert_eq!(carriers().await, [&*october]);
    world.credit(&october, cancellation(0)).await.unwrap();
    assert_eq!(carriers().await, [""; 0]);
}
