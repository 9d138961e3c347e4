use access::{Reach, UserChange};
use credit::{CreditProblem, top_ups::Hold};
use model::{Problem, Role};
use workflow::WorkflowProblem;

use crate::{
    credit::top_ups::{rule, run_rules},
    harness::*,
};

#[tokio::test]
async fn a_rule_is_approved_by_its_cap_and_the_old_one_serves_until_then() {
    let world = World::synced().await;
    let (desk, team) = (&world.desk, world.team("500", "").await);
    let set =
        async |typed| desk.credit.set_top_up_rule(&team.clerk, CONNECTION, world.uin, &typed).await;
    assert!(!set(rule("100", "200", "500")).await.unwrap().awaits_approval);
    let waiting = set(rule("100", "3000", "5000")).await.unwrap();
    assert!(waiting.awaits_approval);
    assert_eq!(set(rule("100", "3000", "5000")).await.unwrap().id, waiting.id);
    assert_eq!(refused(set(rule("100", "3000", "9000")).await), CreditProblem::RuleWaiting);
    world.set_credit("1000", "0").await;
    run_rules(&world).await;
    assert_eq!(world.vendor_credit().available, usd("200"));

    desk.credit.approvals().approve(&team.approver, &waiting.id, "").await.unwrap();
    world.set_credit("1200", "0").await;
    run_rules(&world).await;
    // Over the threshold, and covered by the rule's approval.
    assert_eq!(world.vendor_credit().available, usd("3000"));
    assert_eq!(
        desk.credit.customer_rules(&team.clerk, CONNECTION, world.uin).await.unwrap().len(),
        1
    );
}

#[tokio::test]
async fn a_rule_that_was_rejected_or_removed_never_runs() {
    let world = World::synced().await;
    let (desk, team) = (&world.desk, world.team("500", "").await);
    world.set_credit("1000", "0").await;
    desk.credit
        .set_top_up_rule(&team.clerk, CONNECTION, world.uin, &rule("100", "200", "500"))
        .await
        .unwrap();
    desk.credit.remove_top_up_rule(&team.clerk, CONNECTION, world.uin).await.unwrap();
    let waiting = desk
        .credit
        .set_top_up_rule(&team.clerk, CONNECTION, world.uin, &rule("100", "200", "501"))
        .await;
    run_rules(&world).await;
    desk.credit.approvals().reject(&team.approver, &waiting.unwrap().id, "").await.unwrap();
    run_rules(&world).await;
    assert_eq!(desk.credit.customer_rules(&team.clerk, CONNECTION, world.uin).await.unwrap(), []);
    assert_eq!(world.calls_to(ALLOCATE), 0);
}

#[tokio::test]
async fn a_rule_stops_with_its_authors_right_until_someone_takes_it_over() {
    let world = World::synced().await;
    let (desk, team, typed) = (&world.desk, world.team("", "").await, rule("100", "200", "500"));
    world.set_credit("1000", "0").await;
    desk.credit.set_top_up_rule(&team.clerk, CONNECTION, world.uin, &typed).await.unwrap();
    desk.access
        .change_user(
            &world.operator,
            "finance",
            UserChange { role: Role::Viewer, is_disabled: false, reach: Reach::Everywhere },
        )
        .await
        .unwrap();
    run_rules(&world).await;
    let hold =
        desk.credit.customer_rules(&team.approver, CONNECTION, world.uin).await.unwrap()[0].hold;
    assert_eq!((hold, world.calls_to(ALLOCATE)), (Some(Hold::AuthorLostRight), 0));
    desk.credit.set_top_up_rule(&team.approver, CONNECTION, world.uin, &typed).await.unwrap();
    run_rules(&world).await;
    assert_eq!(world.vendor_credit().available, usd("200"));
}

#[tokio::test]
async fn a_reclaim_that_a_rule_would_undo_warns() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    world.set_credit("1000", "150").await;
    desk.credit
        .set_top_up_rule(actor, CONNECTION, world.uin, &rule("100", "200", "500"))
        .await
        .unwrap();
    for (amount, warns) in [("-50", false), ("-50.01", true)] {
        assert_eq!(
            desk.credit
                .preview_allocation(actor, CONNECTION, &world.change(amount))
                .await
                .unwrap()
                .triggers_top_up,
            warns
        );
    }
}

#[tokio::test]
async fn terms_that_make_no_sense_are_explained() {
    let world = World::synced().await;
    let outcome = world
        .desk
        .credit
        .set_top_up_rule(&world.operator, CONNECTION, world.uin, &rule("100", "100", "0"))
        .await;
    assert_eq!(
        invalid(outcome),
        [("target", CreditProblem::TargetNotAbove.into()), ("monthly_cap", Problem::AmountZero)]
    );
}

#[tokio::test]
async fn removing_a_rule_also_withdraws_the_one_that_waits_to_replace_it() {
    let world = World::synced().await;
    let (desk, team) = (&world.desk, world.team("500", "").await);
    desk.credit
        .set_top_up_rule(&team.clerk, CONNECTION, world.uin, &rule("1", "2", "500"))
        .await
        .unwrap();
    let waiting = desk
        .credit
        .set_top_up_rule(&team.clerk, CONNECTION, world.uin, &rule("1", "2", "5000"))
        .await
        .unwrap();
    desk.credit.remove_top_up_rule(&team.clerk, CONNECTION, world.uin).await.unwrap();
    assert_eq!(
        refused(desk.credit.approvals().approve(&team.approver, &waiting.id, "").await),
        WorkflowProblem::RequestEnded
    );
}
