use connections::runs::Part;
use customers::{CustomerQuery, CustomerSort};
use model::Month;
use sandbox::BillLine;

use crate::harness::*;

pub fn spent(cost: &str, time: &str) -> BillLine {
    BillLine::new(cost).with("TransactionTime", &format!("2026-{time}"))
}

pub async fn bill(world: &World, month: &str, lines: Vec<BillLine>) {
    let month: Month = month.parse().unwrap();
    world.sandbox.set_bill(world.uin, month, lines);
    world.sync(Part::Bills(month)).await.unwrap();
}

#[tokio::test]
async fn the_rate_is_the_average_of_the_vendors_last_seven_whole_days() {
    let world = World::synced().await;
    world.set_credit("1000", "105").await;
    assert_eq!(world.customer().await.days_left(), None);
    let times = ["11-07 23:59:59", "11-08 00:00:00", "11-14 23:59:59", "11-15 00:00:00"];
    bill(
        &world,
        "2026-11",
        ["900", "30", "40", "900"]
            .into_iter()
            .zip(times)
            .map(|(cost, time)| spent(cost, time))
            .collect(),
    )
    .await;
    let customer = world.customer().await;
    assert_eq!((customer.daily_spend, customer.days_left()), (Some(usd("10")), Some(10)));
    world.set_credit("1000", "-1").await;
    assert_eq!(world.customer().await.days_left(), Some(0));
}

#[tokio::test]
async fn a_week_that_spans_two_months_needs_both() {
    let world = World::synced().await;
    world.advance_to("2026-12-03T04:00:00Z").await;
    bill(&world, "2026-12", vec![spent("7", "12-01 10:00:00")]).await;
    assert_eq!(world.customer().await.daily_spend, None);
    bill(&world, "2026-11", vec![spent("14", "11-26 10:00:00")]).await;
    assert_eq!(world.customer().await.daily_spend, Some(usd("3")));
}

#[tokio::test]
async fn a_new_customers_rate_counts_only_their_own_days() {
    let world = World::new().await;
    world.sandbox.edit_customer(world.uin, |customer| {
        customer.bound_at = "2026-11-13T04:00:00Z".parse().unwrap()
    });
    world.sync(Part::Customers).await.unwrap();
    bill(&world, "2026-11", vec![spent("50", "11-13 15:00:00")]).await;
    assert_eq!(world.customer().await.daily_spend, Some(usd("25")));
}

#[tokio::test]
async fn refunds_mean_no_spend_and_another_currency_means_no_figure() {
    let world = World::synced().await;
    let time = "11-10 10:00:00";
    for (line, rate) in
        [(spent("-70", time), Some(usd("0"))), (spent("7000", time).with("Currency", "JPY"), None)]
    {
        bill(&world, "2026-11", vec![line, spent("7", time)]).await;
        let customer = world.customer().await;
        assert_eq!((customer.daily_spend, customer.days_left()), (rate, None));
    }
}

#[tokio::test]
async fn customers_rank_by_who_runs_out_first_and_not_by_who_has_least() {
    let (world, month) = (World::new().await, "2026-11".parse().unwrap());
    let uins: Vec<_> = world.sandbox.customers().iter().map(|customer| customer.uin).collect();
    for (&uin, (available, week)) in uins.iter().zip([("1", "0"), ("100", "7"), ("900", "700")]) {
        world.sandbox.edit_customer(uin, |customer| customer.credit = credit("1000", available));
        world.sandbox.set_bill(uin, month, vec![spent(week, "11-14 10:00:00")]);
    }
    for part in [Part::Customers, Part::Bills(month)] {
        world.sync(part).await.unwrap();
    }
    let query = CustomerQuery { sort: CustomerSort::DaysLeft, ..CustomerQuery::default() };
    let ranked =
        world.desk.customers.customers(&world.operator, CONNECTION, &query).await.unwrap().items;
    assert_eq!(
        Vec::from_iter(ranked.iter().map(|customer| customer.uin)),
        [uins[2], uins[1], uins[0]]
    );
}
