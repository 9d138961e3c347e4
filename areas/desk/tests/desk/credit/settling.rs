use std::{pin::pin, time::Duration};

use connections::runs::Part;
use credit::{
    allocations::{Allocation, Doubt, Ending, HistoryItem, State},
    news::OutcomeNews,
};
use desk::alerts::News;
use model::Paging;
use sandbox::Fault;

use crate::harness::*;

pub const HISTORY: &str = "QueryCreditAllocationHistory";

pub async fn sent_with(fault: Fault) -> (World, Allocation) {
    let world = World::synced_with(1).await;
    world.sandbox.inject(ALLOCATE, 1, fault);
    let allocation = world.allocate("form", "100").await;
    assert_eq!(allocation.state, State::Unknown);
    (world, allocation)
}

pub async fn after_minutes(world: &World, minutes: u64, allocation: &Allocation) -> Allocation {
    world.advance_minutes(minutes).await;
    world.desk.credit.work_on_allocations().await.unwrap();
    world.reload(allocation).await
}

fn standing(allocation: Allocation) -> (State, Option<Doubt>) {
    (allocation.state, allocation.evidence.and_then(|evidence| evidence.doubt))
}

#[tokio::test]
async fn a_lost_request_is_not_applied_only_once_it_can_no_longer_arrive() {
    let (world, lost) = sent_with(Fault::LoseRequest).await;
    let behind = world.allocate("behind", "5").await;
    let waiting = after_minutes(&world, 10, &lost).await;
    assert_eq!(standing(waiting), (State::Unknown, Some(Doubt::MayStillArrive)));
    assert!(matches!(world.news().await[..], [News::Outcome(OutcomeNews::AllocationUnknown(_))]));

    let ended = after_minutes(&world, 1, &lost).await;
    assert_eq!((ended.state, ended.ending), (State::NotApplied, Some(Ending::NeverRan)));
    assert_eq!(world.reload(&behind).await.state, State::Applied);
    assert_eq!((world.vendor_credit().total, world.calls_to(ALLOCATE)), (usd("10005"), 2));
    assert!(
        matches!(&world.news().await[..], [News::Outcome(OutcomeNews::CreditNotMoved(one))] if one.id == lost.id)
    );
}

#[tokio::test]
async fn a_late_request_is_applied_if_it_arrives_in_time_and_not_otherwise() {
    for (seconds, state, total) in
        [(280, State::Applied, "10100"), (320, State::NotApplied, "10000")]
    {
        let (world, late) = sent_with(Fault::DeliverLate(seconds)).await;
        assert_eq!(after_minutes(&world, 4, &late).await.state, State::Unknown);
        assert_eq!(after_minutes(&world, 7, &late).await.state, state);
        assert_eq!(world.vendor_credit().total, usd(total));
    }
}

#[tokio::test]
async fn changes_in_the_console_do_not_stop_it_settling_and_show_as_such() {
    let world = World::synced().await;
    // One that the mirror has not seen when the allocation leaves, and one after that.
    world.sandbox.allocate_in_console(world.uin, usd("7"), "Before");
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseRequest);
    let lost = world.allocate("form", "100").await;
    world.sandbox.allocate_in_console(world.uin, usd("-3"), "After");
    assert_eq!(after_minutes(&world, 11, &lost).await.state, State::NotApplied);

    let history = world.history(Paging::new(1, 3)).await;
    let in_console = history.items.into_iter().filter_map(|item| match item {
        HistoryItem::Console(change) => Some(change.remark),
        HistoryItem::Ours(_) => None,
    });
    assert_eq!(in_console.collect::<Vec<_>>(), ["After", "Before"]);
}

#[tokio::test]
async fn evidence_short_of_proof_leaves_it_for_a_person() {
    type Twist = fn(&World);
    let cases: [(Fault, Twist, Doubt); 5] = [
        (Fault::LoseReplyAndRemark, |_| {}, Doubt::Lookalike),
        (
            Fault::LoseRequest,
            |world| world.sandbox.allocate_in_console(world.uin, usd("100"), "By hand"),
            Doubt::Lookalike,
        ),
        (
            Fault::LoseRequest,
            |world| world.sandbox.allocate_in_console(world.uin, usd("-100"), "Undone"),
            Doubt::Lookalike,
        ),
        (
            Fault::LoseReply,
            |world| world.sandbox.edit_customer(world.uin, |it| drop(it.history.pop())),
            Doubt::TotalMatches,
        ),
        (
            Fault::LoseRequest,
            |world| world.set_vendor_credit("10001", "1"),
            Doubt::TotalUnexplained,
        ),
    ];
    for (fault, twist, doubt) in cases {
        let (world, sent) = sent_with(fault).await;
        twist(&world);
        assert_eq!(standing(after_minutes(&world, 60, &sent).await), (State::Unknown, Some(doubt)));
        let queue = world
            .desk
            .credit
            .allocations_in_doubt(&world.operator, Paging::default())
            .await
            .unwrap();
        assert_eq!((queue.total, &queue.items[0].connection[..]), (1, CONNECTION));
    }
}

#[tokio::test]
async fn it_settles_within_seconds_of_the_vendor_answering_again() {
    let (world, sent) = sent_with(Fault::LoseReply).await;
    world.sandbox.inject("*", usize::MAX, Fault::Status(503));
    assert_eq!(after_minutes(&world, 120, &sent).await.state, State::Unknown);
    world.sandbox.clear_faults();
    world.clock.sleep(Duration::from_secs(3)).await;
    assert_eq!(after_minutes(&world, 0, &sent).await.state, State::Applied);
}

#[tokio::test]
async fn a_look_up_that_hangs_does_not_hold_up_the_next() {
    let (world, sent) = sent_with(Fault::LoseReply).await;
    world.sandbox.inject("QueryCreditByUinList", 1, Fault::Hang);
    let mut hanging = pin!(world.work_later());
    world.run_until_called("QueryCreditByUinList", hanging.as_mut()).await;
    assert_eq!(after_minutes(&world, 1, &sent).await.state, State::Applied);
}

#[tokio::test]
async fn a_refusal_that_ran_after_all_is_corrected_and_announced() {
    let world = World::synced_with(1).await;
    let refusal = "InvalidParameterValue.CreditAmountOutOfRange";
    world.sandbox.inject(ALLOCATE, 1, Fault::ErrorAfterRunning(refusal.into()));
    let refused = world.allocate("form", "100").await;
    assert_eq!(refused.state, State::Refused);
    world.sync(Part::Histories).await.unwrap();
    assert_eq!(world.reload(&refused).await.state, State::Applied);
    assert!(matches!(world.news().await[..], [News::Outcome(OutcomeNews::AppliedAfterAll(_))]));
    world.desk.mark_alerts_seen(&world.operator, i64::MAX).await.unwrap();
    assert_eq!(world.news().await, []);
}
