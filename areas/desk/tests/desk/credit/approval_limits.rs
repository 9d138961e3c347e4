use credit::{
    CreditProblem,
    allocations::State::{Applied, AwaitingApproval, Refused},
};
use futures::future::join_all;
use model::{Problem, Role};
use workflow::approvals::{Need, TypedPolicy};

use crate::{credit::top_ups::rule, harness::*};

#[tokio::test]
async fn splitting_an_amount_does_not_evade_the_daily_limit() {
    let world = World::synced().await;
    let team = world.team("500", "1000").await;
    for (amount, state) in [
        ("500", Applied),
        ("-400", Applied),
        ("100.01", AwaitingApproval),
        ("100", Applied),
        ("0.01", AwaitingApproval),
    ] {
        assert_eq!(world.ask(&team.clerk, amount).await.state, state, "{amount}");
    }
    assert_eq!(world.ask(&team.approver, "500").await.state, Applied);
    world.advance_minutes(24 * 60 - 1).await;
    assert_eq!(world.ask(&team.clerk, "1").await.state, AwaitingApproval);
    world.advance_minutes(1).await;
    assert_eq!(world.ask(&team.clerk, "500").await.state, Applied);
}

#[tokio::test]
async fn simultaneous_requests_share_the_limit() {
    let world = World::synced().await;
    let team = world.team("", "1000").await;
    let all = join_all((0..8).map(|_| world.ask(&team.clerk, "300"))).await;
    assert_eq!(all.iter().filter(|one| one.state == AwaitingApproval).count(), 5);
    assert_eq!(world.vendor_credit().total, usd("10900"));
}

#[tokio::test]
async fn batches_and_rules_use_up_the_limit_and_what_was_refused_does_not() {
    let world = World::synced().await;
    let (desk, clerk) = (&world.desk, &world.team("", "1000").await.clerk);
    world.set_credit("1000", "500").await;
    assert_eq!(world.ask(clerk, "-900").await.state, Refused);
    assert!(!world.confirmed_batch(clerk, &["-200", "200"]).await.needed_approval);
    let set =
        desk.credit.set_top_up_rule(clerk, CONNECTION, world.uin, &rule("1", "2", "600")).await;
    assert!(!set.unwrap().awaits_approval);
    let preview =
        desk.credit.preview_allocation(clerk, CONNECTION, &world.change("0.01")).await.unwrap();
    assert_eq!(preview.need, Some(Need::DailyLimit));
}

#[tokio::test]
async fn reclaiming_to_zero_needs_approval_even_when_the_mirror_has_not_seen_the_spending() {
    let world = World::synced().await;
    let team = world.team("", "").await;
    world.set_policy(TypedPolicy { covers_emptying: true, ..World::policy("", "") }).await;
    world.set_vendor_credit("1000", "40");
    assert_eq!(world.ask(&team.clerk, "-30").await.state, Applied);
    world.set_vendor_credit("970", "5.004");
    let asked = world.ask(&team.clerk, "-5").await;
    assert_eq!(
        world.desk.credit.approvals().approve(&team.approver, &asked.id, "").await.unwrap().need,
        Need::Emptying
    );
    assert_eq!(world.vendor_credit(), credit("965", "0.004"));
}

#[tokio::test]
async fn a_review_that_promised_approval_is_not_sent_without_it() {
    let world = World::synced().await;
    let (desk, clerk, change) =
        (&world.desk, &world.team("50", "").await.clerk, world.change("100"));
    let reviewed =
        desk.credit.preview_allocation(clerk, CONNECTION, &change).await.unwrap().reviewed;
    world.set_policy(World::policy("", "")).await;
    assert_eq!(
        refused(desk.credit.confirm_allocation(clerk, CONNECTION, "key", &change, reviewed).await),
        CreditProblem::ReviewOutdated
    );
}

#[tokio::test]
async fn a_mistyped_policy_is_explained_and_changes_nothing() {
    let world = World::new().await;
    let typed = TypedPolicy { expiry_hours: "0".into(), ..World::policy("-5", "1.000") };
    let expected = [
        ("threshold", Problem::LimitNegative),
        ("daily_limit", Problem::AmountTooPrecise),
        ("expiry_hours", Problem::NotInRange { limit: 720 }),
    ];
    assert_eq!(
        invalid(world.desk.workflow.set_approval_policy(&world.operator, &typed).await),
        expected
    );
    assert!(
        !world
            .desk
            .workflow
            .approval_policy(&world.actor(Role::Viewer).await)
            .await
            .unwrap()
            .is_on()
    );
}
