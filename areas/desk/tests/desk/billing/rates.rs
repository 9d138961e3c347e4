use billing::pricing::{RateOutcome, TypedRate};

use crate::harness::*;

async fn enter(world: &World, number: u8, rate: &str, meant: &str) -> String {
    let (pair, typed) = (
        ("USD".parse().unwrap(), "CNY".parse().unwrap()),
        TypedRate { rate: rate.into(), meant: meant.into() },
    );
    match world
        .desk
        .billing
        .set_exchange_rate(&world.operator, month(number), pair, &typed)
        .await
        .unwrap()
    {
        RateOutcome::Saved(saved) => format!("saved {}", saved.rate),
        RateOutcome::Unsure(question) => {
            Vec::from_iter(question.readings.iter().map(|one| one.rate.to_string())).join(" or ")
                + "?"
        }
    }
}

#[tokio::test]
async fn a_rate_that_reads_two_ways_is_asked_about_with_both() {
    let world = World::new().await;
    world.set_rate(month(9), "USD", "CNY", "7.1").await;
    for (typed, asked) in [
        ("7,125", "7.125 or 7125?"),
        ("25.400", "25.4 or 25400?"),
        ("７，１２５", "7.125 or 7125?"),
    ] {
        assert_eq!(enter(&world, 10, typed, "").await, asked);
    }
    assert_eq!(
        enter(&world, 10, "7,125", "25.4").await,
        "7.125 or 7125?",
        "an answer to another question"
    );
    assert_eq!(world.desk.billing.exchange_rates(&world.operator, month(10)).await.unwrap(), []);
    assert_eq!(enter(&world, 10, "7,125", "7.125").await, "saved 7.125");
    for (typed, outcome) in [
        ("7,13", "saved 7.13"),
        ("7.1250", "saved 7.125"),
        ("0,125", "0.125?"),
        ("25,400.5", "25400.5?"),
    ] {
        assert_eq!(enter(&world, 10, typed, "").await, outcome);
    }
}

#[tokio::test]
async fn a_first_rate_and_one_far_from_the_last_are_reviewed() {
    let world = World::new().await;
    assert_eq!(enter(&world, 8, "7.1", "").await, "7.1?");
    assert_eq!(enter(&world, 8, "7.1", "7.1").await, "saved 7.1");
    assert_eq!(enter(&world, 10, "71", "").await, "71?");
    assert_eq!(enter(&world, 10, "0.14", "").await, "0.14?");
    assert_eq!(enter(&world, 10, "7.2", "").await, "saved 7.2");
    assert_eq!(enter(&world, 7, "7.05", "").await, "saved 7.05");
}
