use access::{
    Reach, UserChange,
    audit::{Action, Topic},
};
use credit::{
    CreditProblem,
    allocations::{Ending, State, Word},
};
use desk::alerts::News;
use futures::future::join_all;
use model::Role;
use sandbox::Fault;
use workflow::{
    WorkflowProblem,
    approvals::{ApprovalNews, Verdict},
};

use crate::{credit::allocation_failures::error, harness::*};

#[tokio::test]
async fn what_is_over_the_threshold_is_sent_only_once_a_second_person_approves() {
    let world = World::with_customers(1).await;
    world.sync(connections::runs::Part::Customers).await.unwrap();
    let (desk, team) = (&world.desk, world.team("500", "").await);
    let asked = world.ask(&team.clerk, "500.01").await;
    world.work_later().await;
    assert_eq!(
        (world.reload(&asked).await.state, world.calls_to(ALLOCATE)),
        (State::AwaitingApproval, 0)
    );
    assert!(matches!(
        world.news().await[..],
        [News::Approval(ApprovalNews::ApprovalWaiting { .. })]
    ));
    assert_eq!(desk.workload(&team.approver).await.unwrap().approvals, 1);
    // It holds nothing back while it waits.
    assert_eq!(world.ask(&team.clerk, "500").await.state, State::Applied);

    desk.credit.approvals().approve(&team.approver, &asked.id, "Bank slip seen").await.unwrap();
    let sent = world.reload(&asked).await;
    assert_eq!(
        (sent.state, sent.decision),
        (State::Applied, Some(Word { by: "approver".into(), text: "Bank slip seen".into() }))
    );
    assert_eq!(world.vendor_credit().total, usd("11000.01"));
    assert_eq!(
        (world.news().await, desk.workload(&team.approver).await.unwrap().approvals),
        (vec![], 0)
    );
    let story = [Action::PolicyChanged, Action::ApprovalRequested, Action::ApprovalGiven];
    assert_eq!(world.audited(Topic::Approvals).await, story);
}

#[tokio::test]
async fn nobody_decides_on_their_own_request_even_as_admin_or_by_token() {
    let world = World::synced().await;
    let (desk, admin) = (&world.desk, world.actor(Role::Admin).await);
    world.set_policy(World::policy("0", "")).await;
    let asked = world.ask(&admin, "0.01").await;
    let token = desk.access.create_token(&admin, "admin", Default::default()).await.unwrap();
    let by_token = desk.access.token_actor(&token).await.unwrap().unwrap();
    for actor in [&admin, &by_token] {
        assert_eq!(
            refused(desk.credit.approvals().approve(actor, &asked.id, "").await),
            WorkflowProblem::OwnRequest
        );
        assert_eq!(
            refused(desk.credit.approvals().reject(actor, &asked.id, "").await),
            WorkflowProblem::OwnRequest
        );
    }
    // Nor does switching approvals off let it through.
    world.set_policy(World::policy("", "")).await;
    world.work_later().await;
    assert_eq!(
        (world.reload(&asked).await.state, world.calls_to(ALLOCATE)),
        (State::AwaitingApproval, 0)
    );
}

#[tokio::test]
async fn two_approvers_at_once_on_two_servers_cause_one_allocation() {
    let world = World::synced().await;
    let (team, admin) = (world.team("50", "").await, world.actor(Role::Admin).await);
    let (desks, id) =
        ([world.desk.clone(), world.second_desk().await], world.ask(&team.clerk, "100").await.id);
    let clicks = desks.iter().flat_map(|desk| {
        [&team.approver, &admin].map(|actor| desk.credit.approvals().approve(actor, &id, ""))
    });
    for approval in join_all(clicks).await {
        assert_eq!(approval.unwrap().verdict, Verdict::Approved);
    }
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10100"), 1));
}

#[tokio::test]
async fn a_request_that_was_rejected_cancelled_or_left_to_expire_can_never_be_approved() {
    let world = World::synced().await;
    let (desk, team) = (&world.desk, world.team("50", "").await);
    let mut asked = Vec::new();
    for _ in 0..4 {
        asked.push(world.ask(&team.clerk, "100").await);
    }
    desk.credit.approvals().reject(&team.approver, &asked[0].id, "No payment yet").await.unwrap();
    desk.credit.cancel_allocation(&team.clerk, CONNECTION, &asked[1].id).await.unwrap();
    world.advance_minutes(72 * 60 - 1).await;
    desk.credit.approvals().expire().await.unwrap();
    assert_eq!(world.reload(&asked[2]).await.state, State::AwaitingApproval);
    world.advance_minutes(1).await;
    // One is clicked on before the background work has noticed.
    assert_eq!(
        refused(desk.credit.approvals().approve(&team.approver, &asked[2].id, "").await),
        WorkflowProblem::RequestEnded
    );
    desk.credit.approvals().expire().await.unwrap();

    let expired = (State::Cancelled, Some(Ending::Expired));
    for (allocation, expected) in
        asked.iter().zip([(State::Rejected, None), (State::Cancelled, None), expired, expired])
    {
        let ended = world.reload(allocation).await;
        assert_eq!((ended.state, ended.ending), expected);
        assert_eq!(
            refused(desk.credit.approvals().approve(&team.approver, &allocation.id, "").await),
            WorkflowProblem::RequestEnded
        );
    }
    world.work_later().await;
    assert_eq!(world.calls_to(ALLOCATE), 0);
}

#[tokio::test]
async fn approval_is_checked_against_the_balance_of_that_moment() {
    let world = World::synced().await;
    let (desk, team) = (&world.desk, world.team("50", "").await);
    world.set_credit("1000", "500").await;
    let id = world.ask(&team.clerk, "-300").await.id;
    for (available, problem) in [
        ("299.99", CreditProblem::AmountAboveAvailable.into()),
        ("300", CreditProblem::NowLeavesNothing.into()),
    ] {
        world.set_vendor_credit("1000", available);
        assert_eq!(
            refused(desk.credit.approvals().approve(&team.approver, &id, "").await),
            problem
        );
        assert_eq!(
            desk.credit.review_approval(&team.approver, &id).await.unwrap().objection,
            Some(problem)
        );
    }
    world.set_vendor_credit("1000", "300.01");
    desk.credit.approvals().approve(&team.approver, &id, "").await.unwrap();
    assert_eq!((world.vendor_credit(), world.calls_to(ALLOCATE)), (credit("700", "0.01"), 1));
}

#[tokio::test]
async fn an_approved_reclaim_that_has_to_wait_is_checked_again_before_it_goes() {
    let world = World::synced().await;
    let team = world.team("50", "").await;
    world.set_credit("1000", "500").await;
    let asked = world.ask(&team.clerk, "-300").await;
    world.sandbox.inject("QueryCreditByUinList", usize::MAX, error("InternalError"));
    world.desk.credit.approvals().approve(&team.approver, &asked.id, "").await.unwrap();
    assert_eq!(world.reload(&asked).await.state, State::Queued);
    world.sandbox.clear_faults();
    world.set_vendor_credit("1000", "300");
    world.work_later().await;
    assert_eq!(
        (world.reload(&asked).await.ending, world.calls_to(ALLOCATE)),
        (Some(Ending::WouldLeaveNothing), 0)
    );
}

#[tokio::test]
async fn an_old_request_approved_late_waits_behind_one_in_doubt() {
    let world = World::synced().await;
    let team = world.team("50", "").await;
    let old = world.ask(&team.clerk, "100").await;
    world.advance_minutes(24 * 60).await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReply);
    world.ask(&team.clerk, "5").await;
    world.desk.credit.approvals().approve(&team.approver, &old.id, "").await.unwrap();
    assert!(world.reload(&old).await.is_held_back);
    world.work_later().await;
    assert_eq!(world.reload(&old).await.total_after, Some(usd("10105")));
}

#[tokio::test]
async fn a_request_is_not_sent_for_someone_who_was_disabled_while_it_waited() {
    let world = World::synced().await;
    let team = world.team("50", "").await;
    let asked = world.ask(&team.clerk, "100").await;
    let change = UserChange { role: Role::Finance, is_disabled: true, reach: Reach::Everywhere };
    world.desk.access.change_user(&world.operator, "finance", change).await.unwrap();
    world.desk.credit.approvals().approve(&team.approver, &asked.id, "").await.unwrap();
    assert_eq!(
        (world.reload(&asked).await.ending, world.calls_to(ALLOCATE)),
        (Some(Ending::RightLost), 0)
    );
}

#[tokio::test]
async fn an_approver_hears_of_a_twin_that_was_paid_while_their_page_was_open() {
    for is_batch in [false, true] {
        let world = World::synced().await;
        let (desk, team) = (&world.desk, world.team("50", "").await);
        let id = match is_batch {
            true => world.confirmed_batch(&team.clerk, &["800"]).await.id,
            false => world.ask(&team.clerk, "800").await.id,
        };
        let stale = desk.credit.review_approval(&team.approver, &id).await.unwrap();
        desk.credit
            .approvals()
            .approve(&team.approver, &world.ask(&team.clerk, "800").await.id, "")
            .await
            .unwrap();
        assert_eq!(
            refused(
                desk.credit
                    .approvals()
                    .approve_reviewed(&team.approver, &id, "", &stale.mark())
                    .await
            ),
            CreditProblem::ApprovalOutdated
        );

        let fresh = desk.credit.review_approval(&team.approver, &id).await.unwrap();
        assert_eq!((stale.repeated_customers.len(), fresh.repeated_customers.len()), (0, 1));
        desk.credit
            .approvals()
            .approve_reviewed(&team.approver, &id, "", &fresh.mark())
            .await
            .unwrap();
    }
}
