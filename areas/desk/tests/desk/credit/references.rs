//! Whether an allocation's reference comes back in the vendor's history.

use connections::runs::Part;
use credit::{
    allocations::{Doubt, Settlement, State},
    news::OutcomeNews,
};
use desk::alerts::News;
use model::{Paging, Role};
use sandbox::{Fault, Quirks};

use crate::{
    credit::settling::{HISTORY, after_minutes},
    harness::*,
};

/// What becomes of a request that never arrives.
async fn lose_a_request(world: &World) -> (State, Option<Doubt>) {
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseRequest);
    let lost = world.allocate("lost", "70").await;
    let ended = after_minutes(world, 11, &lost).await;
    (ended.state, ended.evidence.and_then(|evidence| evidence.doubt))
}

async fn background_round(world: &World, minutes: u64) -> Vec<News> {
    world.advance_minutes(minutes).await;
    world.sync(Part::Credit).await.unwrap();
    world.sync(Part::Histories).await.unwrap();
    world.news().await
}

#[tokio::test]
async fn once_a_reference_is_lost_it_says_so_and_only_a_person_concludes_not_applied() {
    let quirks = [Quirks::strict(), Quirks { forgets_remarks: true, ..Quirks::default() }];
    for quirks in quirks {
        let world = World::synced_with(1).await;
        world.sandbox.set_quirks(quirks);
        let first = world.allocate("first", "100").await;
        let news = background_round(&world, 1).await;
        assert!(
            matches!(&news[..], [News::Outcome(OutcomeNews::ReferenceLost(one))] if one.id == first.id),
            "{news:?}"
        );
        let (desk, actor) = (&world.desk, &world.operator);
        let alert = desk.open_alerts(actor, Paging::default()).await.unwrap().items.remove(0);
        desk.mark_alerts_seen(actor, alert.id).await.unwrap();

        // Neither a vendor that mends its ways nor another reading undoes that, or says it again.
        world.sandbox.set_quirks(Quirks::default());
        world.allocate("second", "5").await;
        assert_eq!(background_round(&world, 20).await, []);
        assert_eq!(lose_a_request(&world).await, (State::Unknown, Some(Doubt::NoReferences)));

        let doubt = desk
            .credit
            .allocations_in_doubt(actor, Paging::default())
            .await
            .unwrap()
            .items
            .remove(0)
            .allocation;
        let settlement = Settlement {
            is_applied: false,
            reason: "Not in the console".into(),
            evidence_mark: doubt.evidence_mark(),
        };
        let approver = world.actor(Role::Approver).await;
        desk.credit.settle_allocation(&approver, CONNECTION, &doubt.id, &settlement).await.unwrap();
        assert_eq!(world.reload(&doubt).await.state, State::NotApplied);
    }
}

#[tokio::test]
async fn a_reference_that_comes_back_changes_nothing_even_if_it_is_late() {
    let world = World::synced_with(1).await;
    world.allocate("first", "100").await;
    world.sandbox.inject(HISTORY, 1, Fault::Empty);
    assert_eq!(background_round(&world, 1).await, []);
    assert_eq!(background_round(&world, 11).await, []);
    let calls = world.calls_to(HISTORY);
    background_round(&world, 11).await;
    assert_eq!(world.calls_to(HISTORY), calls, "the question is settled");
    assert_eq!(lose_a_request(&world).await, (State::NotApplied, None));
}

#[tokio::test]
async fn a_first_allocation_that_never_shows_in_the_history_counts_as_lost() {
    let world = World::synced_with(1).await;
    world.allocate("first", "100").await;
    world.sandbox.edit_customer(world.uin, |customer| drop(customer.history.pop()));
    assert_eq!(background_round(&world, 1).await, []);
    assert!(matches!(
        background_round(&world, 11).await[..],
        [News::Outcome(OutcomeNews::ReferenceLost(_))]
    ));
}

#[tokio::test]
async fn so_does_a_first_one_that_a_person_had_to_settle_as_applied() {
    let world = World::synced_with(1).await;
    world.sandbox.set_quirks(Quirks::strict());
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReply);
    let first = after_minutes(&world, 1, &world.allocate("first", "100").await).await;
    let (reason, evidence_mark) = ("Seen in the console".into(), first.evidence_mark());
    let settlement = Settlement { is_applied: true, reason, evidence_mark };
    world
        .desk
        .credit
        .settle_allocation(&world.operator, CONNECTION, &first.id, &settlement)
        .await
        .unwrap();
    assert!(matches!(
        background_round(&world, 1).await[..],
        [News::Outcome(OutcomeNews::ReferenceLost(_))]
    ));
}

#[tokio::test]
async fn without_references_a_queued_one_that_may_have_run_and_been_undone_is_not_sent() {
    let world = World::synced_with(1).await;
    world.sandbox.set_quirks(Quirks::strict());
    world.allocate("first", "5").await;
    background_round(&world, 1).await;
    world.sandbox.inject(ALLOCATE, usize::MAX, Fault::Error("RequestLimitExceeded".into()));
    let queued = world.allocate("queued", "100").await;
    world.sandbox.clear_faults();
    // What an earlier copy of the database would not know of.
    for amount in ["100", "-100"] {
        world.sandbox.allocate_in_console(world.uin, usd(amount), "");
    }
    world.advance_minutes(1).await;
    world.second_desk().await.credit.work_on_allocations().await.unwrap();
    assert_eq!(
        (world.reload(&queued).await.state, world.vendor_credit().total),
        (State::Unknown, usd("10005"))
    );
}
