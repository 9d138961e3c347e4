use connections::runs::Part;
use credit::{
    CreditProblem,
    allocations::{Preview, State},
};
use sandbox::Fault;

use crate::harness::*;

async fn preview(world: &World, amount: &str) -> platform::Result<Preview> {
    world.desk.credit.preview_allocation(&world.operator, CONNECTION, &world.change(amount)).await
}

/// The vendor's figures have moved since the sync, to 40 available of 100.
async fn world_with_a_stale_mirror() -> World {
    let world = World::synced().await;
    world.sandbox.edit_customer(world.uin, |customer| customer.credit = credit("100", "40"));
    world.advance_minutes(1).await;
    world
}

#[tokio::test]
async fn a_preview_shows_fresh_credit_before_and_after_and_moves_nothing() {
    let world = world_with_a_stale_mirror().await;
    let shown = preview(&world, " $5 ").await.unwrap();
    assert_eq!(shown.account.credit, Some(credit("100", "40")));
    assert_eq!((shown.after, shown.is_fresh), (Some(credit("105", "45")), true));
    assert!(!shown.reviewed.leaves_nothing && !shown.has_open_allocation && !shown.repeats_recent);
    assert_eq!((shown.short_pool, world.calls_to(ALLOCATE)), (None, 0));
}

#[tokio::test]
async fn reclaiming_all_that_is_available_warns_and_a_cent_more_is_refused() {
    let world = world_with_a_stale_mirror().await;
    assert!(!preview(&world, "-39.99").await.unwrap().reviewed.leaves_nothing);
    assert!(preview(&world, "-40").await.unwrap().reviewed.leaves_nothing);
    let too_much = preview(&world, "-40.01").await;
    assert_eq!(invalid(too_much), [("amount", CreditProblem::AmountAboveAvailable.into())]);
}

#[tokio::test]
async fn with_the_vendor_down_a_preview_warns_from_the_mirror_and_says_that_it_is_stale() {
    let world = world_with_a_stale_mirror().await;
    world.sandbox.inject("*", usize::MAX, Fault::Status(503));
    let shown = preview(&world, "-10000").await.unwrap();
    assert_eq!(shown.account.credit.unwrap().total, usd("10000"));
    assert!(!shown.is_fresh && shown.reviewed.leaves_nothing);
}

#[tokio::test]
async fn an_amount_beyond_the_partners_pool_warns() {
    let world = World::synced().await;
    let pool = world.desk.credit.credit_pool(&world.operator, CONNECTION).await.unwrap().unwrap();
    let beyond = pool.remaining.checked_add(usd("0.01")).unwrap();
    for (amount, warning) in [(pool.remaining, None), (beyond, Some(pool.remaining))] {
        assert_eq!(preview(&world, &amount.to_string()).await.unwrap().short_pool, warning);
    }
}

#[tokio::test]
async fn repeating_an_amount_within_five_days_warns() {
    let world = World::synced().await;
    world.allocate("form", "100").await;
    assert!(preview(&world, "100").await.unwrap().repeats_recent);
    assert!(!preview(&world, "101").await.unwrap().repeats_recent);
    world.advance_minutes(24 * 60).await;
    assert!(preview(&world, "100").await.unwrap().repeats_recent);
    world.advance_minutes(4 * 24 * 60 + 1).await;
    assert!(!preview(&world, "100").await.unwrap().repeats_recent);
}

#[tokio::test]
async fn an_allocation_that_has_not_ended_warns() {
    let world = World::synced().await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseRequest);
    world.allocate("form", "100").await;
    assert!(preview(&world, "5").await.unwrap().has_open_allocation);
}

#[tokio::test]
async fn a_review_promises_no_wait_behind_a_change_that_awaits_approval() {
    let world = World::synced().await;
    let Team { clerk, .. } = world.team("1000", "").await;
    world.ask(&clerk, "5000").await;
    let shown = preview(&world, "5").await.unwrap();
    assert!(shown.has_waiting_allocation && !shown.has_open_allocation);
    assert_eq!(world.ask(&clerk, "5").await.state, credit::allocations::State::Applied);
}

#[tokio::test]
async fn leaving_less_than_a_cent_warns_too() {
    let world = world_with_a_stale_mirror().await;
    world.sandbox.edit_customer(world.uin, |customer| customer.credit = credit("100", "40.004"));
    assert!(preview(&world, "-40").await.unwrap().reviewed.leaves_nothing);
}

async fn confirm(
    world: &World,
    key: &str,
    amount: &str,
    shown: &Preview,
) -> platform::Result<State> {
    let (desk, change) = (&world.desk, world.change(amount));
    let sent =
        desk.credit.confirm_allocation(&world.operator, CONNECTION, key, &change, shown.reviewed);
    Ok(sent.await?.state)
}

#[tokio::test]
async fn of_two_people_who_reviewed_at_once_the_second_must_look_again() {
    let world = World::synced().await;
    let shown = preview(&world, "30").await.unwrap();
    for _ in 0..2 {
        assert_eq!(confirm(&world, "first", "30", &shown).await.unwrap(), State::Applied);
    }
    assert_eq!(
        refused(confirm(&world, "second", "30", &shown).await),
        CreditProblem::ReviewOutdated
    );
    assert_eq!(world.vendor_credit().total, usd("10030"));

    let shown_again = preview(&world, "30").await.unwrap();
    assert!(shown_again.repeats_recent);
    assert_eq!(confirm(&world, "second", "30", &shown_again).await.unwrap(), State::Applied);
}

#[tokio::test]
async fn a_reclaim_that_has_come_to_leave_nothing_is_not_sent_without_the_warning() {
    let world = world_with_a_stale_mirror().await;
    let shown = preview(&world, "-30").await.unwrap();
    world.sandbox.edit_customer(world.uin, |customer| customer.credit = credit("100", "30"));
    world.sync(Part::Credit).await.unwrap();
    assert_eq!(
        refused(confirm(&world, "form", "-30", &shown).await),
        CreditProblem::ReviewOutdated
    );
    let warned = preview(&world, "-30").await.unwrap();
    assert_eq!(confirm(&world, "form", "-30", &warned).await.unwrap(), State::Applied);
}
