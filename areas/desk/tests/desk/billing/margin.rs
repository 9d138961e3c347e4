use billing::margin::{Figures, Margin, Subject, View};
use connections::runs::Part;
use model::{Cash, Cause, Money, Uin};
use sandbox::{Cost, Fault};

use crate::harness::*;

fn cost(owner: Option<Uin>, product: &str, amount: &str) -> Cost {
    Cost {
        owner,
        product: product.to_owned(),
        amount: Money::usd(usd(amount)),
        plan_share: usd("0"),
    }
}

/// In October the one customer has 100 of compute and 50 of storage.
async fn october(costs: &[(&str, &str)]) -> World {
    let world =
        World::checked(month(10), vec![line("Compute", "100"), line("Storage", "50")]).await;
    let costs = costs.iter().map(|(product, amount)| cost(Some(world.uin), product, amount));
    world.sandbox.set_costs(month(10), costs.collect());
    world.sync(Part::Costs(month(10))).await.unwrap();
    world
}

async fn margin(world: &World, view: View) -> Margin {
    world.desk.billing.margin(&world.operator, CONNECTION, month(10), None, view).await.unwrap()
}

/// Revenue, cost, margin, its percentage, and the revenue that it leaves out.
fn words(figures: &Figures) -> String {
    let plain = |cash: Option<Cash>| cash.map(|cash| cash.exact().normalize());
    let all = [
        plain(figures.revenue),
        plain(figures.cost),
        plain(figures.margin),
        figures.margin_percent,
        plain(Some(figures.uncosted)),
    ];
    all.map(|figure| figure.map_or("?".to_owned(), |figure| figure.to_string())).join(" ")
}

async fn rows(world: &World, view: View) -> Vec<String> {
    margin(world, view).await.rows.iter().map(|row| words(&row.figures)).collect()
}

#[tokio::test]
async fn margin_is_revenue_at_our_prices_less_cost_both_before_tax() {
    let world = october(&[("Compute", "80"), ("Storage", "60")]).await;
    world.add_price(markup("10", month(1))).await;
    world.add_price(fee("20", "USD", month(1))).await;
    world.set_tax("9").await;
    assert_eq!(rows(&world, View::Customer).await, ["185 140 45 24.3 0"]);
    assert_eq!(
        rows(&world, View::Product).await,
        ["55 60 -5 -9.1 0", "110 80 30 27.3 0", "20 0 20 100.0 0"]
    );

    world.bill(month(9), vec![line("Compute", "100")]).await;
    assert_eq!(rows(&world, View::Month).await, ["185 140 45 24.3 0", "130 ? ? ? 130"]);
}

#[tokio::test]
async fn an_issued_month_keeps_its_prices_and_counts_credit_notes_and_late_changes() {
    let world = october(&[("Compute", "80"), ("Storage", "40")]).await;
    world.set_details(|typed| typed.currency = "EUR".into()).await;
    world.set_rate(month(10), "USD", "EUR", "0.5").await;
    let number = world.close_one(month(10)).await.heading.number;
    world.add_price(markup("50", month(1))).await;
    world.set_rate(month(10), "USD", "EUR", "4").await;
    world.credit(&number, reduction("5", 0)).await.unwrap();
    world.bill(month(10), vec![line("Compute", "107"), line("Storage", "50")]).await;
    assert_eq!(rows(&world, View::Customer).await, ["147 120 27 18.4 0"]);
}

#[tokio::test]
async fn missing_cost_is_unknown_and_holds_up_no_invoice() {
    let world = World::checked(month(10), vec![line("Compute", "100")]).await;
    world.add_price(fee("20", "USD", month(1))).await;
    world.sandbox.inject(
        "DescribeBillDetail",
        1,
        Fault::Error("UnauthorizedOperation.CamNoAuth".into()),
    );
    assert_eq!(vendor_cause(world.sync(Part::Costs(month(10))).await), Cause::NotPermitted);
    assert_eq!(margin(&world, View::Customer).await.cost_read_at, None);
    assert_eq!(rows(&world, View::Customer).await, ["120 ? ? ? 120"]);
    assert_eq!(world.close(month(10)).await.len(), 1);

    world.sandbox.set_costs(month(10), Vec::new());
    world.sync(Part::Costs(month(10))).await.unwrap();
    assert_eq!(rows(&world, View::Product).await, ["100 ? ? ? 100", "20 ? ? ? 20"]);
    assert_eq!(words(&margin(&world, View::Month).await.totals[0]), "120 ? ? ? 120");
}

#[tokio::test]
async fn a_product_without_cost_is_left_out_unless_the_cost_has_another_name() {
    assert_eq!(
        rows(&october(&[("Compute", "80")]).await, View::Customer).await,
        ["150 80 20 20.0 50"]
    );
    let world = october(&[("Compute", "80"), ("Storage COS", "40")]).await;
    assert_eq!(rows(&world, View::Customer).await, ["150 120 30 20.0 0"]);
    let world = october(&[("Other", "0.50")]).await;
    assert_eq!(rows(&world, View::Customer).await, ["150 0.5 -0.5 ? 150"]);
    assert_eq!(margin(&world, View::Customer).await.customers_below_cost, 0);
}

#[tokio::test]
async fn cost_without_a_whole_bill_is_no_loss() {
    let world = World::synced().await;
    world.sandbox.set_costs(month(10), vec![cost(Some(world.uin), "Compute", "80")]);
    world.sync(Part::Costs(month(10))).await.unwrap();
    let found = margin(&world, View::Customer).await;
    assert_eq!(
        (
            words(&found.rows[0].figures).as_str(),
            found.customers_below_cost,
            found.incomplete_bills
        ),
        ("? 80 ? ? 0", 0, 3)
    );
}

#[tokio::test]
async fn the_sandboxs_month_flags_who_is_below_cost_and_what_is_nobodys() {
    let world = World::synced().await;
    world.read_and_check(month(10)).await;
    world.sync(Part::Costs(month(10))).await.unwrap();
    let found = margin(&world, View::Customer).await;
    assert!(
        matches!(found.rows[0].subject, Subject::Customer(uin, _) if uin == world.sandbox.customer_below_cost())
    );
    assert!(found.rows[0].is_below_cost() && !found.rows[1].is_below_cost());
    assert_eq!(found.customers_below_cost, 1);

    let (ours, theirs): (Vec<Cost>, Vec<Cost>) = world
        .sandbox
        .costs(month(10))
        .into_iter()
        .partition(|cost| cost.owner == Some(world.sandbox.partner_uin()));
    let sum = |costs: Vec<Cost>| {
        Money::usd(model::Amount::checked_sum(costs.iter().map(|cost| cost.amount.amount)).unwrap())
    };
    assert_eq!(Vec::from_iter(found.unowned.iter().map(|one| one.amount)), [sum(ours)]);
    assert_eq!(found.totals[0].cost.unwrap().to_string(), sum(theirs).to_string());
}

#[tokio::test]
async fn a_product_that_the_two_bills_name_differently_is_matched_by_its_code() {
    let world = october(&[("Cloud Virtual Machine", "80")]).await;
    world.bill(month(10), vec![coded("p_cvm", "Renamed", "150", "150")]).await;
    assert_eq!(rows(&world, View::Product).await, ["150 80 70 46.7 0"]);
}

#[tokio::test]
async fn one_empty_reply_does_not_wipe_a_months_cost() {
    let world = october(&[("Compute", "80"), ("Storage", "40")]).await;
    world.sandbox.set_costs(month(10), Vec::new());
    world.advance_minutes(1).await;
    assert_eq!(vendor_cause(world.sync(Part::Costs(month(10))).await), Cause::UnreadableReply);
    assert_eq!(rows(&world, View::Customer).await, ["150 120 30 20.0 0"]);
}

#[tokio::test]
async fn a_reduction_that_a_reissue_carries_still_lowers_revenue() {
    let world = october(&[("Compute", "80"), ("Storage", "40")]).await;
    let number = world.close_one(month(10)).await.heading.number;
    world.credit(&number, reduction("10", 0)).await.unwrap();
    world.credit(&number, cancellation(1)).await.unwrap();
    world.close(month(10)).await;
    assert_eq!(rows(&world, View::Customer).await, ["140 120 20 14.3 0"]);
}

/// Compute is wholly covered, and drew 60 from a plan.
async fn with_plan_fee(world: &World, payer: Uin, fee: &str) -> (Vec<String>, Vec<String>) {
    let covered = Cost { plan_share: usd("60"), ..cost(Some(world.uin), "Compute", "0") };
    let costs = vec![
        covered,
        cost(Some(world.uin), "Storage", "40"),
        cost(Some(payer), "Savings Plan", fee),
    ];
    world.sandbox.set_costs(
        month(10),
        costs.into_iter().filter(|one| one.product != "Savings Plan" || fee != "0").collect(),
    );
    world.sync(Part::Costs(month(10))).await.unwrap();
    let unowned = margin(world, View::Customer).await.unowned;
    (
        rows(world, View::Customer).await,
        unowned.iter().map(|one| one.amount.amount.to_string()).collect(),
    )
}

#[tokio::test]
async fn usage_that_a_shared_savings_plan_covers_bears_its_share_of_the_fee() {
    let world = october(&[]).await;
    let partner = world.sandbox.partner_uin();
    assert_eq!(with_plan_fee(&world, partner, "0").await.0, ["150 100 50 33.3 0"]);

    // The sandbox gives the partner a fifth off, so the 60 that were drawn cost it 48.
    for (fee, left) in [("60", vec!["12.00"]), ("48", vec![])] {
        let (customers, unowned) = with_plan_fee(&world, partner, fee).await;
        assert_eq!(customers, ["150 88 62 41.3 0"], "{fee}");
        assert_eq!(unowned, left, "{fee}");
    }
    assert_eq!(rows(&world, View::Product).await, ["100 48 52 52.0 0", "50 40 10 20.0 0"]);

    let up_front =
        vec![cost(Some(partner), "Storage", "1"), cost(Some(partner), "Savings Plan", "900")];
    world.sandbox.set_costs(month(9), up_front);
    world.sync(Part::Costs(month(9))).await.unwrap();
    assert_eq!(with_plan_fee(&world, partner, "0").await.0, ["150 88 62 41.3 0"]);
}

#[tokio::test]
async fn a_customers_own_savings_plan_is_not_counted_twice() {
    let world = october(&[]).await;
    assert_eq!(with_plan_fee(&world, world.uin, "75").await.0, ["150 115 35 23.3 0"]);

    let up_front = line("Savings Plan", "900").with("TransactionType", "Savings Plan purchase");
    world.sandbox.set_bill(world.uin, month(9), vec![up_front]);
    world.read_and_check(month(9)).await;
    assert_eq!(with_plan_fee(&world, world.uin, "0").await.0, ["150 40 110 73.3 0"]);
}

#[tokio::test]
async fn cost_that_was_read_without_shares_is_read_again_once() {
    let world = october(&[("Compute", "0")]).await;
    let covered = Cost { plan_share: usd("60"), ..cost(Some(world.uin), "Compute", "0") };
    for (is_upgraded, plan_share) in [(true, "60"), (false, "7")] {
        world
            .sandbox
            .set_costs(month(10), vec![Cost { plan_share: usd(plan_share), ..covered.clone() }]);
        if is_upgraded {
            world.storage.execute("UPDATE cost_months SET is_outdated = 1").await;
        }
        world.desk.sync_what_is_due().await.unwrap();
        assert_eq!(rows(&world, View::Product).await[0], "100 60 40 40.0 0");
    }
}
