//! What was open in a backup, and went on at the vendor afterwards.

use std::pin::pin;

use credit::{
    CreditProblem,
    allocations::{Allocation, CreditChange, Doubt, Ending, State},
    batches::BatchState,
    onboarding::Progress,
    suspensions::TypedSuspension,
};
use model::Tier;
use sandbox::{Fault, VERIFY_CODE};
use workflow::approvals::Verdict;

use crate::{
    credit::{
        settling::after_minutes,
        sign_ups::{credentials, kestrel},
        suspensions::typed_suspension,
        top_ups::{rule, run_rules},
    },
    desk::backups::{assert_log_intact, back_up, restore},
    harness::*,
};

/// While the vendor refuses the key.
pub async fn queued(world: &World, changes: &[CreditChange]) -> Vec<Allocation> {
    let mut all = Vec::new();
    world.sandbox.inject("*", usize::MAX, Fault::Error("AuthFailure.SecretIdNotFound".into()));
    for change in changes {
        let key = platform::random_token();
        all.push(
            world.desk.credit.allocate(&world.operator, CONNECTION, &key, change).await.unwrap(),
        );
    }
    world.sandbox.clear_faults();
    assert!(all.iter().all(|one| one.state == State::Queued));
    all
}

async fn states(world: &World, all: &[Allocation]) -> Vec<State> {
    futures::future::join_all(all.iter().map(async |one| world.reload(one).await.state)).await
}

#[tokio::test]
async fn queued_allocations_that_ran_after_the_backup_are_found_and_not_sent_again() {
    let world = World::synced().await;
    let all = queued(&world, &["100", "100", "-30"].map(|amount| world.change(amount))).await;
    let path = back_up(&world).await;
    world.work_later().await;
    let sends = world.calls_to(ALLOCATE);
    world.advance_minutes(3 * 24 * 60).await;

    assert_eq!(restore(&world, &path).await.unwrap().aftermath.unknown_allocations, 3);
    assert_eq!(states(&world, &all).await, [State::Unknown; 3]);
    world.desk.credit.work_on_allocations().await.unwrap();
    assert_eq!(states(&world, &all).await, [State::Applied; 3]);
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10170"), sends));
    assert_log_intact(&world.desk).await;
}

#[tokio::test]
async fn one_that_never_ran_is_not_applied_only_once_it_can_no_longer_arrive() {
    let world = World::synced().await;
    let all = queued(&world, &["100", "40"].map(|amount| world.change(amount))).await;
    let path = back_up(&world).await;
    world.advance_minutes(24 * 60).await;
    restore(&world, &path).await.unwrap();
    let (sends, later) = (world.calls_to(ALLOCATE), world.allocate("later", "5").await);

    after_minutes(&world, 10, &later).await;
    assert_eq!(states(&world, &all).await, [State::Unknown; 2]);
    assert_eq!(world.calls_to(ALLOCATE), sends);
    world.work_later().await;
    for one in &all {
        assert_eq!(world.reload(one).await.ending, Some(Ending::NeverRan));
    }
    assert_eq!(after_minutes(&world, 1, &later).await.state, State::Applied);
    assert_eq!(world.vendor_credit().total, usd("10005"));
}

#[tokio::test]
async fn one_that_was_being_sent_is_found() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 1, Fault::Hang);
    let mut request = pin!(world.allocate("form", "100"));
    world.run_until_called(ALLOCATE, request.as_mut()).await;
    restore(&world, &back_up(&world).await).await.unwrap();
    let open = world.desk.credit.open_allocations(&world.operator, CONNECTION).await.unwrap();
    assert_eq!(states(&world, &open).await, [State::Unknown]);
    assert_eq!(after_minutes(&world, 1, &open[0]).await.state, State::Applied);
    assert_eq!(world.calls_to(ALLOCATE), 1);
}

#[tokio::test]
async fn a_request_that_was_approved_a_day_later_and_left_no_reference_waits_for_a_person() {
    let world = World::synced().await;
    let Team { clerk, approver } = world.team("0", "").await;
    let (asked, path) = (world.ask(&clerk, "100").await, back_up(&world).await);
    world.advance_minutes(24 * 60).await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReplyAndRemark);
    world.desk.credit.approvals().approve(&approver, &asked.id, "").await.unwrap();
    // The total then moves by another amount, which the history explains.
    world.sandbox.allocate_in_console(world.uin, usd("7"), "");
    world.advance_minutes(60).await;

    assert_eq!(restore(&world, &path).await.unwrap().aftermath.closed_approvals, 1);
    assert_eq!(
        world.desk.credit.approvals().find(&approver, &asked.id).await.unwrap().verdict,
        Verdict::Closed
    );
    refused(world.desk.credit.approvals().approve(&approver, &asked.id, "").await);
    let seen = after_minutes(&world, 60, &asked).await;
    assert_eq!(
        (seen.state, seen.evidence.unwrap().doubt),
        (State::Unknown, Some(Doubt::Lookalike))
    );
    assert_eq!(world.calls_to(ALLOCATE), 1);
}

#[tokio::test]
async fn a_pools_allocation_waits_for_a_person() {
    let world = World::distributor().await;
    let uin = world.sandbox.sub_resellers()[0].uin.to_string();
    let all =
        queued(&world, &[CreditChange { tier: Tier::SubReseller, uin, ..world.change("100") }])
            .await;
    let path = back_up(&world).await;
    world.work_later().await;
    restore(&world, &path).await.unwrap();
    let seen = after_minutes(&world, 60, &all[0]).await;
    assert_eq!(
        (seen.state, seen.evidence.unwrap().doubt),
        (State::Unknown, Some(Doubt::TotalMatches))
    );
    assert_eq!(world.calls_to("AllocateCreditPool"), 1);
}

#[tokio::test]
async fn a_batchs_unsent_rows_are_not_sent_and_a_draft_cannot_be_confirmed() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let batch = world.confirmed_batch(actor, &["10", "20", "30"]).await;
    let ((draft, mark), path) = (world.upload(actor, &["1", "2"]).await, back_up(&world).await);
    desk.credit.work_on_batches().await.unwrap();

    restore(&world, &path).await.unwrap();
    assert_eq!(
        not_found(desk.credit.confirm_batch(actor, CONNECTION, &draft, &mark).await),
        CreditProblem::NoSuchBatch
    );
    desk.credit.work_on_batches().await.unwrap();
    assert_eq!(desk.credit.batch(actor, CONNECTION, &batch.id).await.unwrap().unknown_rows, 3);
    world.work_later().await;
    assert_eq!(
        desk.credit.batch(actor, CONNECTION, &batch.id).await.unwrap().state,
        BatchState::Applied
    );
    assert_eq!(world.calls_to(ALLOCATE), 3);
}

#[tokio::test]
async fn top_ups_pause_because_their_caps_have_forgotten() {
    let world = World::synced().await;
    let terms = rule("100", "500", "460");
    world.set_top_up_rule(&terms).await;
    world.set_credit("1000", "40").await;
    let path = back_up(&world).await;
    run_rules(&world).await;
    world.set_vendor_credit("1460", "40");

    assert!(restore(&world, &path).await.unwrap().aftermath.are_top_ups_paused);
    run_rules(&world).await;
    assert_eq!(world.calls_to(ALLOCATE), 1);
}

#[tokio::test]
async fn a_suspension_that_ran_and_was_undone_is_not_sent_again() {
    let world = World::synced().await;
    let (desk, Team { clerk, approver }) = (&world.desk, world.team("0", "").await);
    let typed = TypedSuspension { needs_approval: true, ..typed_suspension(&world, true) };
    let id =
        desk.credit.request_suspension(&clerk, CONNECTION, world.uin, &typed).await.unwrap().id;
    let path = back_up(&world).await;
    desk.credit.approvals().approve(&approver, &id, "").await.unwrap();
    world.sandbox.edit_customer(world.uin, |customer| customer.suspended = false);

    restore(&world, &path).await.unwrap();
    for (minutes, expected) in
        [(1, (State::Unknown, None)), (11, (State::NotApplied, Some(Ending::NotInEffect)))]
    {
        world.advance_minutes(minutes).await;
        desk.credit.work_on_suspensions().await.unwrap();
        let request = desk.credit.suspension(&clerk, CONNECTION, &id).await.unwrap();
        assert_eq!((request.state, request.ending), expected);
    }
    assert_eq!(world.calls_to("ForceQN"), 1);
}

#[tokio::test]
async fn a_sign_up_that_was_finished_opens_no_second_account_and_gives_no_second_credit() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    desk.credit.save_sign_up(actor, CONNECTION, "form", &kestrel()).await.unwrap();
    let path = back_up(&world).await;
    let create = || desk.credit.create_account(actor, CONNECTION, "form", credentials(VERIFY_CODE));
    create().await.unwrap();

    restore(&world, &path).await.unwrap();
    assert!(matches!(create().await.unwrap(), Progress::Joined(_)));
    assert_eq!(["CreateAccount", ALLOCATE].map(|action| world.calls_to(action)), [1, 1]);
}
