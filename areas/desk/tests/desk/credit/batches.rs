use credit::{
    CreditProblem,
    allocations::{Ending, State},
    batches::{Batch, BatchState, RowFilter},
};
use futures::future::join_all;
use model::Amount;
use sandbox::Fault;

use crate::{
    credit::{allocation_failures::error, settling::HISTORY},
    harness::*,
};

async fn run(world: &World, batch: &Batch) -> Batch {
    world.desk.credit.work_on_batches().await.unwrap();
    world.desk.credit.batch(&world.operator, CONNECTION, &batch.id).await.unwrap()
}

fn sum_at_vendor(world: &World) -> Amount {
    Amount::checked_sum(world.sandbox.customers().iter().map(|customer| customer.credit.total))
        .unwrap()
}

#[tokio::test]
async fn confirming_many_times_with_two_servers_at_work_sends_each_row_once() {
    let world = World::synced_with(30).await;
    let (before, desks) = (sum_at_vendor(&world), [world.desk.clone(), world.second_desk().await]);
    let (id, mark) = world.upload(&world.operator, &["1.01"; 30]).await;
    let clicks = desks
        .iter()
        .cycle()
        .take(4)
        .map(|desk| desk.credit.confirm_batch(&world.operator, CONNECTION, &id, &mark));
    let batch = join_all(clicks).await.into_iter().map(Result::unwrap).next_back().unwrap();
    for round in join_all(desks.iter().map(|desk| desk.credit.work_on_batches())).await {
        round.unwrap();
    }
    assert_eq!(
        (run(&world, &batch).await.state, world.calls_to(ALLOCATE)),
        (BatchState::Applied, 30)
    );
    assert_eq!(sum_at_vendor(&world).checked_sub(before), Ok(usd("30.30")));
}

#[tokio::test]
async fn approval_applies_to_all_that_a_batch_moves_and_to_the_batch_as_a_whole() {
    let world = World::synced().await;
    let (desk, team) = (&world.desk, world.team("500", "").await);
    let batch = world.confirmed_batch(&team.clerk, &["-300", "200.01"]).await;
    assert_eq!(
        (run(&world, &batch).await.state, world.calls_to(ALLOCATE)),
        (BatchState::AwaitingApproval, 0)
    );
    let row = &desk
        .credit
        .all_batch_rows(&team.clerk, CONNECTION, &batch.id, RowFilter::All)
        .await
        .unwrap()[0]
        .allocation
        .id;
    assert_eq!(
        refused(desk.credit.approval_id_of(&team.approver, CONNECTION, row).await),
        CreditProblem::PartOfBatch
    );
    assert_eq!(
        refused(desk.credit.cancel_allocation(&team.clerk, CONNECTION, row).await),
        CreditProblem::PartOfBatch
    );
    assert_eq!(
        desk.credit.approvals().approve(&team.approver, &batch.id, "").await.unwrap().amount,
        usd("500.01")
    );
    assert_eq!(run(&world, &batch).await.state, BatchState::Applied);

    let rejected = world.confirmed_batch(&team.clerk, &["600"]).await;
    desk.credit.approvals().reject(&team.approver, &rejected.id, "").await.unwrap();
    assert_eq!(
        (run(&world, &rejected).await.state, world.calls_to(ALLOCATE)),
        (BatchState::Rejected, 2)
    );
}

#[tokio::test]
async fn a_row_that_would_now_leave_nothing_is_held_back_and_the_others_go() {
    let world = World::synced().await;
    let (desk, team) = (&world.desk, world.team("50", "").await);
    let batch = world.confirmed_batch(&team.clerk, &["-300", "20"]).await;
    world.set_vendor_credit("10000", "300");
    assert_eq!(
        desk.credit.review_approval(&team.approver, &batch.id).await.unwrap().outdated_rows,
        1
    );
    desk.credit.approvals().approve(&team.approver, &batch.id, "").await.unwrap();
    assert_eq!(run(&world, &batch).await.state, BatchState::PartlyApplied);
    let failed = desk
        .credit
        .all_batch_rows(&team.clerk, CONNECTION, &batch.id, RowFilter::Failed)
        .await
        .unwrap();
    let failed: Vec<_> =
        failed.iter().map(|row| (row.allocation.batch_row, row.allocation.ending)).collect();
    assert_eq!(failed, [(Some(2), Some(Ending::WouldLeaveNothing))]);
}

#[tokio::test]
async fn a_batch_stalls_while_replies_are_lost_and_another_server_finishes_it_hours_later() {
    let world = World::synced_with(30).await;
    let (before, batch) =
        (sum_at_vendor(&world), world.confirmed_batch(&world.operator, &["1"; 30]).await);
    world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
    world.sandbox.inject(ALLOCATE, usize::MAX, Fault::LoseReply);
    assert_eq!((run(&world, &batch).await.unknown_rows, world.calls_to(ALLOCATE)), (9, 10));

    world.sandbox.clear_faults();
    world.advance_minutes(8 * 60).await;
    let restarted = world.second_desk().await;
    restarted.credit.work_on_allocations().await.unwrap();
    restarted.credit.work_on_batches().await.unwrap();
    assert_eq!((run(&world, &batch).await.applied_rows, world.calls_to(ALLOCATE)), (30, 31));
    assert_eq!(sum_at_vendor(&world).checked_sub(before), Ok(usd("30")));
}

#[tokio::test]
async fn stopping_cancels_only_what_certainly_did_not_run() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReply);
    world.sandbox.inject(HISTORY, usize::MAX, Fault::Status(503));
    world.allocate("in doubt", "9").await;
    let batch = world.confirmed_batch(&world.operator, &["1", "2"]).await;
    assert_eq!(run(&world, &batch).await.open_rows, 1);
    world.desk.credit.stop_batch(&world.operator, CONNECTION, &batch.id).await.unwrap();

    world.sandbox.clear_faults();
    world.work_later().await;
    run(&world, &batch).await;
    let rows = world
        .desk
        .credit
        .all_batch_rows(&world.operator, CONNECTION, &batch.id, RowFilter::All)
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row.allocation.state)),
        [State::Cancelled, State::Applied]
    );
    assert_eq!(world.vendor_credit().total, usd("10009"));
}

#[tokio::test]
async fn a_row_on_its_way_when_the_batch_is_stopped_is_not_tried_again() {
    let world = World::synced().await;
    let batch = world.confirmed_batch(&world.operator, &["1"]).await;
    world.sandbox.inject(ALLOCATE, 1, error("RequestLimitExceeded"));
    let mut sending = std::pin::pin!(world.desk.credit.work_on_batches());
    world.run_until_called(ALLOCATE, sending.as_mut()).await;
    let (stopped, sent) = tokio::join!(biased; world.desk.credit.stop_batch(&world.operator, CONNECTION, &batch.id), sending);
    stopped.and(sent).unwrap();
    world.work_later().await;
    assert_eq!(
        (run(&world, &batch).await.state, world.calls_to(ALLOCATE)),
        (BatchState::NotApplied, 1)
    );
}

#[tokio::test]
async fn a_row_that_reclaims_more_than_is_left_by_its_turn_never_reaches_the_vendor() {
    let world = World::synced().await;
    world.set_credit("1000", "300").await;
    let batch = world.confirmed_batch(&world.operator, &["-300"]).await;
    world.set_vendor_credit("1000", "290");
    assert_eq!(
        (run(&world, &batch).await.state, world.calls_to(ALLOCATE)),
        (BatchState::NotApplied, 0)
    );
}

#[tokio::test]
async fn an_orderly_stop_finishes_the_rows_on_their_way_and_leaves_none_in_doubt() {
    let world = World::synced_with(30).await;
    let batch = world.confirmed_batch(&world.operator, &["1"; 30]).await;
    let desk = world.desk.clone();
    let worker = tokio::spawn(async move { desk.credit.work_on_batches().await });
    world.run_until_called(ALLOCATE, std::pin::pin!(std::future::pending::<()>())).await;
    world.desk.stop_sending().await;
    worker.await.unwrap().unwrap();
    let stopped = run(&world, &batch).await;
    assert!(
        stopped.applied_rows == world.calls_to(ALLOCATE) && stopped.open_rows > 0,
        "{stopped:?}"
    );

    let restarted = world.second_desk().await;
    restarted.credit.work_on_allocations().await.unwrap();
    restarted.credit.work_on_batches().await.unwrap();
    assert_eq!((run(&world, &batch).await.applied, world.calls_to(ALLOCATE)), (usd("30"), 30));
}
