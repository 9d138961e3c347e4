//! What a merge does to fixed amounts, above all in a month that one side has been invoiced for.

use billing::{
    BillingProblem,
    companies::Reshape,
    pricing::{Holder, TypedPrice},
};
use model::CompanyId;

use crate::harness::*;

/// Companies of one account each, with these bills for September. Returns the second.
async fn apart(amounts: &[&str]) -> (World, CompanyId) {
    let world = World::synced_with(amounts.len()).await;
    world.name_business().await;
    world.bill_each(month(9), amounts).await;
    let second = world.company_of(world.sandbox.customers()[1].uin).await.id;
    (world, second)
}

async fn issue_first_alone(world: &World) -> String {
    let typed = as_reviewed(world.whole_draft(month(9)).await.mark());
    let billing = &world.desk.billing;
    billing
        .issue_invoice(&world.operator, month(9), world.company().await, &typed)
        .await
        .unwrap()
        .number
}

#[tokio::test]
async fn a_minimum_that_the_month_has_met_is_not_charged_on_a_merged_accounts_late_usage() {
    let (world, second) = apart(&["2000", ""]).await;
    world.add_own_price(minimum("500", month(1))).await;
    world.close(month(9)).await;
    world.absorb(second).await;
    world.bill_each(month(9), &["2000", "7"]).await;
    world.bill_each(month(10), &["600", ""]).await;
    assert_eq!(shown(&world.draft(month(10)).await), ["usage 600.00", "late_change 7.00"]);
}

#[tokio::test]
async fn a_floor_is_charged_once_on_two_invoices_even_when_the_first_is_issued_again() {
    let (world, second) = apart(&["2000", "1000"]).await;
    world.add_own_price(bounded("1", "500", "")).await;
    let first = issue_first_alone(&world).await;
    world.absorb(second).await;
    let lines = async || shown(&world.close_one(month(9)).await.content.figures);
    assert_eq!(lines().await, ["usage 1000.00", "item 10.00"]);
    world.credit(&first, cancellation(0)).await.unwrap();
    assert_eq!(lines().await, ["usage 2000.00", "item 500.00"]);
}

#[tokio::test]
async fn each_side_keeps_its_own_fee_in_percent_though_one_has_a_floor() {
    for is_floor_on_the_kept in [false, true] {
        let (world, second) = apart(&["10000", "1000"]).await;
        let mut holders = [world.company().await, second].map(Holder::Company);
        holders.rotate_left(usize::from(is_floor_on_the_kept));
        let [plain, floored] = holders;
        world.add_price_for(plain, fee("5", "", month(1))).await;
        world.add_price_for(floored, bounded("10", "150", "")).await;
        world.absorb(second).await;
        let expected = if is_floor_on_the_kept { "$12,050.00" } else { "$11,650.00" };
        assert_eq!(world.draft(month(9)).await.total.to_string(), expected);
    }
}

#[tokio::test]
async fn a_bounded_fee_on_several_accounts_holds_up_a_merge_instead_of_spreading() {
    let (world, second) = apart(&["100", "100", "100"]).await;
    let World { desk, operator, sandbox, .. } = &world;
    let third = world.company_of(sandbox.customers()[2].uin).await.id;
    let merge = |from, into| Reshape::Merge { from, into };
    desk.billing.reshape(operator, &merge(third, second), None).await.unwrap();
    world.add_price_for(Holder::Company(second), bounded("10", "", "15")).await;
    let outcome = desk.billing.reshape(operator, &merge(second, world.company().await), None).await;
    assert_eq!(refused(outcome), BillingProblem::BoundedFeeOnSeveralAccounts);
}

#[tokio::test]
async fn a_merged_minimum_yields_only_in_the_months_that_the_kept_company_has_its_own() {
    let (world, second) = apart(&["1", "1"]).await;
    world
        .add_own_price(TypedPrice { last: month(9).to_string(), ..minimum("100", month(9)) })
        .await;
    world.add_price_for(Holder::Company(second), minimum("500", month(1))).await;
    world.absorb(second).await;
    world.bill_each(month(10), &["1", "1"]).await;
    for (number, total) in [(9, "$100.00"), (10, "$500.00")] {
        assert_eq!(world.draft(month(number)).await.total.to_string(), total);
    }
}
