use access::{
    Reach, UserChange,
    audit::{Action, Topic},
};
use credit::{CreditProblem, allocations::State};
use model::{Permission, Role};
use platform::Error;
use sandbox::Fault;

use crate::{credit::allocation_failures::error, harness::*};

#[tokio::test]
async fn resending_is_given_up_after_a_quarter_of_an_hour() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 2, error("RequestLimitExceeded"));
    let allocation = world.allocate("form", "100").await;
    world.advance_minutes(12).await;
    world.work_later().await;
    assert_eq!(world.reload(&allocation).await.state, State::Queued);
    world.advance_minutes(2).await;
    world.work_later().await;
    assert_eq!(world.reload(&allocation).await.state, State::NotApplied);
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10000"), 2));
    assert_eq!(world.audited(Topic::Credit).await.pop(), Some(Action::CreditNotApplied));
}

#[tokio::test]
async fn a_request_that_finds_an_expired_one_ahead_of_it_is_sent_at_once() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
    let expired = world.allocate("first", "100").await;
    world.advance_minutes(16).await;
    assert_eq!(world.allocate("second", "5").await.state, State::Applied);
    assert_eq!(world.reload(&expired).await.state, State::NotApplied);
    assert_eq!(world.vendor_credit().total, usd("10005"));
}

#[tokio::test]
async fn a_waiting_allocation_is_cancelled_by_its_requester_or_an_approver_and_never_sent() {
    let world = World::synced().await;
    let (desk, change) = (&world.desk, world.change("100"));
    let (clerk, approver) = (world.actor(Role::Finance).await, world.actor(Role::Approver).await);
    let colleague = world.user("colleague", Role::Finance).await;
    for canceller in [&clerk, &approver] {
        world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
        let waiting =
            desk.credit.allocate(&clerk, CONNECTION, canceller.name(), &change).await.unwrap();
        let meddling = desk.credit.cancel_allocation(&colleague, CONNECTION, &waiting.id).await;
        assert!(matches!(meddling, Err(Error::Forbidden(Permission::Approve))));
        for _ in 0..2 {
            desk.credit.cancel_allocation(canceller, CONNECTION, &waiting.id).await.unwrap();
        }
        world.work_later().await;
        assert_eq!(world.reload(&waiting).await.state, State::Cancelled);
        assert_eq!(world.audit(Topic::Credit).await.pop().unwrap().actor, canceller.name());
    }
    let story = [Action::CreditRequested, Action::CreditCancelled];
    assert_eq!(world.audited(Topic::Credit).await, story.repeat(2));
    assert_eq!(world.vendor_credit().total, usd("10000"));
}

#[tokio::test]
async fn an_allocation_that_ran_or_may_have_run_cannot_be_cancelled() {
    let world = World::synced().await;
    for fault in [Fault::Pass, Fault::LoseRequest] {
        world.sandbox.inject(ALLOCATE, 1, fault.clone());
        let sent = world.allocate(&format!("{fault:?}"), "100").await;
        let outcome =
            world.desk.credit.cancel_allocation(&world.operator, CONNECTION, &sent.id).await;
        assert_eq!(refused(outcome), CreditProblem::AllocationNotWaiting);
    }
}

#[tokio::test]
async fn an_allocation_held_back_for_a_quarter_of_an_hour_is_given_up() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseRequest);
    let in_doubt = world.allocate("first", "100").await;
    world.sandbox.inject("QueryCreditAllocationHistory", usize::MAX, Fault::Status(503));
    let held_back = world.allocate("second", "100").await;
    world.advance_minutes(15).await;
    world.work_later().await;
    assert_eq!(world.reload(&held_back).await.state, State::NotApplied);
    assert_eq!(
        (world.reload(&in_doubt).await.state, world.calls_to(ALLOCATE)),
        (State::Unknown, 1)
    );
}

#[tokio::test]
async fn a_waiting_allocation_is_not_sent_for_someone_who_has_lost_the_right() {
    let world = World::synced().await;
    for (name, role, is_disabled, expected) in [
        ("demoted", Role::Viewer, false, State::NotApplied),
        ("disabled", Role::Finance, true, State::NotApplied),
        ("promoted", Role::Approver, false, State::Applied),
    ] {
        let clerk = world.user(name, Role::Finance).await;
        world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
        let waiting =
            world.desk.credit.allocate(&clerk, CONNECTION, name, &world.change("1")).await;
        let change = UserChange { role, is_disabled, reach: Reach::Everywhere };
        world.desk.access.change_user(&world.operator, name, change).await.unwrap();
        world.work_later().await;
        assert_eq!(world.reload(&waiting.unwrap()).await.state, expected, "{name}");
    }
    assert_eq!(world.vendor_credit().total, usd("10001"));
}
