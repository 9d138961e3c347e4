//! Tiers, minimums and bounded fees, which go by a company's whole month.

use billing::{
    BillingProblem,
    invoices::Obstacle,
    margin::View,
    pricing::{Holder, TypedPrice},
};
use connections::runs::Part;
use model::Problem;

use crate::harness::*;

fn ten_off_above_10_000(kind: &str) -> TypedPrice {
    tiered(kind, "0", &[["10,000", "-10"]], month(1))
}

#[tokio::test]
async fn accounts_of_8_000_and_7_000_reach_a_lists_tier_together() {
    for (kind, discount, subtotal) in
        [("graduated", "tiers -500.00", "$14,500.00"), ("volume", "tiers -1500.00", "$13,500.00")]
    {
        let world = World::group(month(10), &["8000", "7000"]).await;
        let list =
            world.desk.billing.set_price_list(&world.operator, None, "Tiered").await.unwrap();
        world.add_price_for(Holder::List(list), ten_off_above_10_000(kind)).await;
        world.set_details(|typed| typed.price_list = "Tiered".into()).await;
        let figures = world.close_one(month(10)).await.content.figures;
        assert_eq!(shown(&figures), ["usage 8000.00", "usage 7000.00", discount]);
        assert_eq!(figures.subtotal.to_string(), subtotal);

        let margin =
            world.desk.billing.margin(&world.operator, CONNECTION, month(10), None, View::Customer);
        assert_eq!(margin.await.unwrap().totals[0].revenue, Some(figures.subtotal));
    }
}

#[tokio::test]
async fn each_step_counts_from_just_above_its_amount() {
    let steps = [["100", "5"], ["200", "-10"]];
    for (kind, expected) in [
        ("graduated", ["$110.00", "$110.01", "$215.00", "$305.00"]),
        ("volume", ["$110.00", "$105.01", "$210.00", "$270.00"]),
    ] {
        let world = World::group(month(10), &["1"]).await;
        world.add_price(tiered(kind, "10", &steps, month(1))).await;
        for (amount, total) in ["100", "100.01", "200", "300"].into_iter().zip(expected) {
            world.bill_each(month(10), &[amount]).await;
            assert_eq!(world.draft(month(10)).await.total.to_string(), total, "{kind} {amount}");
        }
    }
}

#[tokio::test]
async fn a_product_with_its_own_rule_counts_towards_the_tier_and_keeps_its_price() {
    let world =
        World::checked(month(10), vec![line("Compute", "9000"), line("Storage", "3000")]).await;
    world.add_price(ten_off_above_10_000("volume")).await;
    world.add_price(TypedPrice { product: "Storage".into(), ..markup("0", month(1)) }).await;
    assert_eq!(
        shown(&world.draft(month(10)).await),
        ["usage 9000.00", "usage 3000.00", "tiers -900.00"]
    );
}

#[tokio::test]
async fn a_tier_in_another_currency_waits_for_its_rate() {
    let world = World::group(month(10), &["9000"]).await;
    world
        .add_price(TypedPrice { currency: "SGD".into(), ..ten_off_above_10_000("graduated") })
        .await;
    let needed = Obstacle::NoRate { from: "SGD".parse().unwrap(), to: "USD".parse().unwrap() };
    assert_eq!(world.whole_draft(month(10)).await.obstacles, [needed]);
    world.set_rate(month(10), "SGD", "USD", "0.75").await;
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 9000.00", "tiers -150.00"]);
}

#[tokio::test]
async fn a_minimum_of_500_makes_up_usage_of_120_with_a_line_of_380() {
    let world = World::group(month(10), &["120"]).await;
    world.add_own_price(minimum("500", month(1))).await;
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 120.00", "minimum 380.00"]);
    for (amount, total) in [("120.005", "$500.00"), ("600", "$600.00"), ("", "$500.00")] {
        world.bill_each(month(10), &[amount]).await;
        world.accept_bill(month(10)).await;
        assert_eq!(world.draft(month(10)).await.total.to_string(), total, "{amount}");
    }
}

#[tokio::test]
async fn everyones_minimum_spares_those_who_used_nothing_and_an_own_one_of_zero_lifts_it() {
    let world = World::synced_with(2).await;
    world.bill_each(month(10), &["120", ""]).await;
    world.add_price(minimum("500", month(1))).await;
    assert_eq!(world.checklist(month(10)).await.ready_totals().unwrap()[0].to_string(), "$500.00");
    world.add_own_price(minimum("0", month(1))).await;
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 120.00"]);
}

#[tokio::test]
async fn a_fee_in_percent_keeps_between_its_floor_and_its_cap_and_is_on_usage_after_tiers() {
    let world = World::group(month(10), &["1"]).await;
    world.add_price(ten_off_above_10_000("volume")).await;
    world.add_price(bounded("5", "100", "1,000")).await;
    for (amount, fee) in
        [("500", "item 100.00"), ("12000", "item 540.00"), ("30000", "item 1000.00")]
    {
        world.bill_each(month(10), &[amount]).await;
        assert_eq!(shown(&world.draft(month(10)).await).last().unwrap(), fee);
    }
}

#[tokio::test]
async fn a_late_change_moves_the_tier_of_its_own_month_at_that_months_rate() {
    let world = World::group(month(9), &["5000", "4900"]).await;
    world.add_price(ten_off_above_10_000("volume")).await;
    world.set_details(|typed| typed.currency = "SGD".into()).await;
    world.set_rate(month(9), "USD", "SGD", "2").await;
    world.set_rate(month(10), "USD", "SGD", "3").await;
    world.close(month(9)).await;
    world.bill_each(month(9), &["5000", "5100"]).await;
    world.bill_each(month(10), &["1", ""]).await;
    let lines = shown(&world.close_one(month(10)).await.content.figures);
    assert_eq!(lines, ["usage 3.00", "late_change 400.00", "late_tiers -2020.00"]);
}

#[tokio::test]
async fn a_late_tier_goes_back_at_its_own_months_rate_once_the_currency_has_changed() {
    let world = World::group(month(9), &["9800"]).await;
    world.add_price(ten_off_above_10_000("volume")).await;
    world.set_details(|typed| typed.currency = "SGD".into()).await;
    world.set_rate(month(9), "USD", "SGD", "1.35").await;
    world.close(month(9)).await;
    world.set_details(|typed| typed.currency.clear()).await;
    world.set_rate(month(10), "SGD", "USD", "0.8").await;
    world.bill_each(month(9), &["10100"]).await;
    world.bill_each(month(10), &["1"]).await;
    let lines = shown(&world.draft(month(10)).await);
    assert_eq!(lines, ["usage 1.00", "late_change 300.00", "late_tiers -1010.00"]);
}

#[tokio::test]
async fn a_late_change_below_the_minimum_and_the_floor_costs_nothing_more() {
    let world = World::group(month(9), &["120"]).await;
    world.add_price(minimum("500", month(1))).await;
    world.add_price(bounded("5", "100", "")).await;
    world.close(month(9)).await;
    world.bill_each(month(9), &["127"]).await;
    world.bill_each(month(10), &["3000"]).await;
    let lines = shown(&world.close_one(month(10)).await.content.figures);
    assert_eq!(lines, ["usage 3000.00", "item 150.00", "late_change 7.00", "late_minimum -7.00"]);
}

#[tokio::test]
async fn tiers_and_bounds_that_could_not_work_are_refused_beside_their_field() {
    let world = World::synced().await;
    let graduated = |steps: &[[&str; 2]]| tiered("graduated", "0", steps, month(1));
    for (typed, field, problem) in [
        (
            graduated(&[["200", "-5"], ["200", "-10"]]),
            "above_2",
            BillingProblem::TiersOutOfOrder.into(),
        ),
        (graduated(&[["200", ""]]), "percent_1", Problem::Required),
        (graduated(&[["200", "-101"]]), "percent_1", Problem::PercentRange { limit: 100 }),
        (bounded("5", "100", "99"), "cap", BillingProblem::CapBelowFloor.into()),
        (
            TypedPrice { unit: "USD".into(), ..bounded("5", "100", "") },
            "floor",
            BillingProblem::BoundsNeedFee.into(),
        ),
        (minimum("-1", month(1)), "size", Problem::NotAboveZero),
    ] {
        assert_eq!(
            invalid(world.desk.billing.change_price(&world.operator, &adding(typed)).await),
            [(field, problem)]
        );
    }
}

#[tokio::test]
async fn a_preview_names_what_would_sell_below_cost() {
    let world =
        World::checked(month(10), vec![line("Compute", "1000"), line("Storage", "100")]).await;
    let losses = async |typed| {
        let preview =
            world.desk.billing.preview_price_change(&world.operator, &adding(typed)).await.unwrap();
        Vec::from_iter(
            preview.losses.into_iter().map(|loss| (loss.product, loss.revenue.to_string())),
        )
    };
    assert_eq!(losses(markup("-60", month(1))).await, [], "an unknown cost is no loss");
    world.sync(Part::Costs(month(10))).await.unwrap();
    assert_eq!(losses(markup("-1", month(1))).await, []);
    let storage = TypedPrice { product: "Storage".into(), ..markup("-60", month(1)) };
    assert_eq!(losses(storage).await, [(Some("Storage".to_owned()), "$40.00".to_owned())]);
    assert_eq!(losses(markup("-60", month(1))).await[0], (None, "$440.00".to_owned()));
}
