use access::Via;
use credit::{
    allocations::{Ending, HistoryItem, State},
    top_ups::{FirstTopUp, Hold, TypedRule},
};
use desk::alerts::News;
use futures::future::join_all;
use model::Paging;
use sandbox::Fault;

use crate::{
    credit::{allocation_failures::error, settling::HISTORY},
    harness::*,
};

pub fn rule(below: &str, target: &str, monthly_cap: &str) -> TypedRule {
    TypedRule {
        below: below.into(),
        target: target.into(),
        monthly_cap: monthly_cap.into(),
        reason: "Contract".into(),
    }
}

/// Below 100, up to 500, at most 1,000 a month, for a customer who is down to 40.
async fn low_customer() -> World {
    let world = World::synced().await;
    world.set_credit("1000", "40").await;
    world.set_top_up_rule(&rule("100", "500", "1000")).await;
    world
}

pub async fn run_rules(world: &World) {
    world.advance_minutes(1).await;
    world.desk.credit.work_on_top_ups().await.unwrap();
}

/// Oldest first.
pub async fn ours(world: &World) -> Vec<credit::allocations::Allocation> {
    let history = world.history(Paging::default()).await;
    let ours = history.items.into_iter().rev().filter_map(|item| match item {
        HistoryItem::Ours(allocation) => Some(*allocation),
        HistoryItem::Console(_) => None,
    });
    ours.collect()
}

#[tokio::test]
async fn a_top_up_goes_by_the_vendors_balance_and_not_by_the_mirror() {
    let world = low_customer().await;
    world.set_vendor_credit("1060", "100");
    run_rules(&world).await;
    assert_eq!(ours(&world).await, []);

    world.set_credit("1060", "99").await;
    world.set_vendor_credit("1060", "-12.345");
    world.sandbox.inject("QueryCreditByUinList", usize::MAX, error("InternalError"));
    run_rules(&world).await;
    assert_eq!(ours(&world).await, []);
    world.sandbox.clear_faults();
    run_rules(&world).await;
    let top_up = ours(&world).await.remove(0);
    assert_eq!(
        (top_up.amount, top_up.via, top_up.state),
        (usd("512.34"), Via::Automatic, State::Applied)
    );
}

#[tokio::test]
async fn a_pending_top_up_whose_rule_runs_three_more_times_is_one_allocation() {
    for fault in [Fault::LoseRequest, Fault::DeliverLate(280), error("RequestLimitExceeded")] {
        let world = low_customer().await;
        world.sandbox.inject(ALLOCATE, usize::MAX, fault.clone());
        world.sandbox.inject(HISTORY, usize::MAX, Fault::Status(503));
        for _ in 0..4 {
            run_rules(&world).await;
        }
        assert_eq!(ours(&world).await.len(), 1, "{fault:?}");
    }
}

#[tokio::test]
async fn several_servers_top_up_once() {
    let world = low_customer().await;
    let desks = [world.desk.clone(), world.second_desk().await, world.second_desk().await];
    for round in join_all(desks.iter().map(|desk| desk.credit.work_on_top_ups())).await {
        round.unwrap();
    }
    assert_eq!((world.vendor_credit().available, world.calls_to(ALLOCATE)), (usd("500"), 1));
}

#[tokio::test]
async fn no_top_up_is_made_while_a_persons_request_is_open() {
    let world = low_customer().await;
    let team = world.team("50", "").await;
    let asked = world.ask(&team.clerk, "300").await;
    run_rules(&world).await;
    assert_eq!(world.calls_to(ALLOCATE), 0);
    assert!(
        world
            .news()
            .await
            .iter()
            .any(|news| matches!(news, News::TopUpHeld { hold: Hold::RequestWaiting, .. }))
    );
    world.desk.credit.approvals().reject(&team.approver, &asked.id, "").await.unwrap();
    run_rules(&world).await;
    assert_eq!(world.vendor_credit().available, usd("500"));
}

#[tokio::test]
async fn the_cap_holds_for_the_vendors_month_even_if_the_rule_is_set_anew() {
    let world = low_customer().await;
    for _ in 0..4 {
        world.set_credit("1000", "40").await;
        run_rules(&world).await;
    }
    world.set_top_up_rule(&rule("200", "500", "1000")).await;
    // To 23:58 on 30 November in UTC+8.
    world.advance_to("2026-11-30T15:57:00Z").await;
    run_rules(&world).await;
    assert_eq!(
        Vec::from_iter(ours(&world).await.iter().map(|one| one.amount)),
        ["460", "460", "80"].map(usd)
    );
    assert!(
        world
            .news()
            .await
            .iter()
            .any(|news| matches!(news, News::TopUpHeld { hold: Hold::CapReached, .. }))
    );
    world.advance_minutes(1).await;
    run_rules(&world).await;
    assert_eq!(world.vendor_credit().available, usd("500"));
}

#[tokio::test]
async fn the_cap_is_not_reported_beside_an_alert_that_the_top_up_puts_right() {
    let world = low_customer().await;
    let one_top_up = rule("900", "1000", "300");
    world.set_top_up_rule(&one_top_up).await;
    let low_and_capped = async || {
        let news = world.news().await;
        let is_low = news
            .iter()
            .any(|news| matches!(news, News::CustomerLow { uin, .. } if *uin == world.uin));
        (is_low, news.iter().any(|news| matches!(news, News::TopUpHeld { .. })))
    };
    world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
    run_rules(&world).await;
    assert_eq!(ours(&world).await[0].state, State::Queued);
    assert_eq!(low_and_capped().await, (true, false));

    let watching = async {
        for _ in 0..20 {
            let (is_low, is_capped) = low_and_capped().await;
            assert_ne!(is_low, is_capped);
        }
    };
    tokio::join!(world.work_later(), watching);
    assert_eq!(low_and_capped().await, (false, true));
}

#[tokio::test]
async fn one_switch_pauses_every_rule_and_stops_a_top_up_that_waits() {
    let world = low_customer().await;
    world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
    run_rules(&world).await;
    world.desk.credit.set_top_ups_paused(&world.operator, true).await.unwrap();
    world.work_later().await;
    run_rules(&world).await;
    assert_eq!(
        Vec::from_iter(ours(&world).await.iter().map(|one| one.ending)),
        [Some(Ending::RuleStopped)]
    );
    world.desk.credit.set_top_ups_paused(&world.operator, false).await.unwrap();
    run_rules(&world).await;
    assert_eq!(world.vendor_credit().available, usd("500"));
}

#[tokio::test]
async fn a_top_up_that_waits_is_dropped_if_credit_came_another_way() {
    let world = low_customer().await;
    world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
    run_rules(&world).await;
    world.sandbox.allocate_in_console(world.uin, usd("300"), "By hand");
    world.work_later().await;
    assert_eq!(
        (ours(&world).await[0].ending, world.vendor_credit().available),
        (Some(Ending::NoLongerNeeded), usd("340"))
    );
}

#[tokio::test]
async fn a_rule_rests_for_an_hour_after_a_refusal() {
    let world = low_customer().await;
    world.sandbox.inject(ALLOCATE, 1, error("InvalidParameterValue.CreditAmountOutOfRange"));
    run_rules(&world).await;
    world.advance_minutes(57).await;
    run_rules(&world).await;
    assert_eq!(world.calls_to(ALLOCATE), 1);
    world.advance_minutes(1).await;
    run_rules(&world).await;
    assert_eq!(world.vendor_credit().available, usd("500"));
}

#[tokio::test]
async fn a_customer_who_has_overspent_is_topped_up_unless_suspended() {
    let world = low_customer().await;
    world.set_vendor_credit("1000", "-50");
    world.sync(connections::runs::Part::Customers).await.unwrap();
    run_rules(&world).await;
    assert_eq!(world.vendor_credit().available, usd("500"));

    world.sandbox.edit_customer(world.uin, |customer| customer.suspended = true);
    for available in ["40", "-40"] {
        world.set_vendor_credit("1550", available);
        world.sync(connections::runs::Part::Customers).await.unwrap();
        run_rules(&world).await;
        let rules = world.desk.credit.customer_rules(&world.operator, CONNECTION, world.uin).await;
        assert_eq!(
            (rules.unwrap()[0].hold, world.calls_to(ALLOCATE)),
            (Some(Hold::CustomerStopped), 1)
        );
    }
}

#[tokio::test]
async fn a_rules_preview_shows_its_first_top_up_within_what_is_left_of_the_cap() {
    let world = low_customer().await;
    run_rules(&world).await;
    for (typed, first) in [
        (rule("500", "900", "1000"), FirstTopUp::NotNeeded),
        (rule("600", "2000", "1000"), FirstTopUp::Adds(usd("540"))),
    ] {
        let preview = world
            .desk
            .credit
            .preview_top_up_rule(&world.operator, CONNECTION, world.uin, &typed)
            .await;
        assert_eq!(preview.unwrap().first_top_up, first);
    }
}

#[tokio::test]
async fn a_top_up_that_uses_up_the_cap_raises_no_alert_while_it_is_on_its_way() {
    let world = low_customer().await;
    let is_held =
        async || world.news().await.iter().any(|news| matches!(news, News::TopUpHeld { .. }));
    let exact = rule("100", "500", "460");
    world.set_top_up_rule(&exact).await;
    world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
    run_rules(&world).await;
    assert_eq!((ours(&world).await[0].state, is_held().await), (State::Queued, false));
    world.work_later().await;
    assert_eq!((ours(&world).await[0].state, is_held().await), (State::Applied, false));
    world.set_credit("1460", "40").await;
    assert!(is_held().await);
}

#[tokio::test]
async fn no_review_promises_a_top_up_that_is_paused_or_on_hold() {
    let world = World::synced().await;
    let World { desk, operator, uin, .. } = &world;
    world.set_credit("1000", "40").await;
    let typed = rule("100", "500", "1000");
    let first = async || {
        desk.credit
            .preview_top_up_rule(operator, CONNECTION, *uin, &typed)
            .await
            .unwrap()
            .first_top_up
    };
    assert_eq!(first().await, FirstTopUp::Adds(usd("460")));
    desk.credit.set_top_ups_paused(operator, true).await.unwrap();
    assert_eq!(first().await, FirstTopUp::Paused);
    desk.credit.set_top_up_rule(operator, CONNECTION, *uin, &typed).await.unwrap();
    let reclaim = desk.credit.preview_allocation(operator, CONNECTION, &world.change("-5")).await;
    assert!(!reclaim.unwrap().triggers_top_up);

    desk.credit.set_top_ups_paused(operator, false).await.unwrap();
    let suspend = crate::credit::suspensions::typed_suspension(&world, true);
    desk.credit.request_suspension(operator, CONNECTION, *uin, &suspend).await.unwrap();
    assert_eq!(first().await, FirstTopUp::OnHold(Hold::CustomerStopped));
}

#[tokio::test]
async fn removing_a_rule_withdraws_a_colleagues_replacement_only_for_an_approver() {
    let world = low_customer().await;
    let World { desk, uin, .. } = &world;
    let Team { clerk, approver, .. } = world.team("2000", "").await;
    desk.credit
        .set_top_up_rule(&clerk, CONNECTION, *uin, &rule("100", "500", "9000"))
        .await
        .unwrap();
    let colleague = world.user("colleague", model::Role::Finance).await;
    let removed = desk.credit.remove_top_up_rule(&colleague, CONNECTION, *uin).await;
    assert!(matches!(removed, Err(platform::Error::Forbidden(model::Permission::Approve))));
    assert_eq!(desk.credit.customer_rules(&clerk, CONNECTION, *uin).await.unwrap().len(), 2);
    desk.credit.remove_top_up_rule(&approver, CONNECTION, *uin).await.unwrap();
    assert_eq!(desk.credit.customer_rules(&clerk, CONNECTION, *uin).await.unwrap(), []);
}
