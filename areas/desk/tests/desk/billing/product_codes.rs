//! The vendor renames products, and keeps their codes.

use billing::{
    BillingProblem,
    pricing::{Holder, TypedPrice},
};

use crate::harness::*;

fn rule(product: &str) -> TypedPrice {
    TypedPrice { product: product.into(), ..markup("-20", month(9)) }
}

#[tokio::test]
async fn a_rule_follows_its_product_through_a_new_name() {
    for typed in ["p_cvm", "Old name"] {
        let world = World::checked(month(9), vec![coded("p_cvm", "Old name", "1", "1")]).await;
        world.add_own_price(rule(typed)).await;
        world.bill(month(10), vec![coded("p_cvm", "New name", "1000", "1000")]).await;
        assert_eq!(shown(&world.draft(month(10)).await), ["usage 800.00"], "{typed}");

        let twin = adding_for(Holder::Company(world.company().await), rule("New name"));
        let twin = world.desk.billing.change_price(&world.operator, &twin).await;
        assert_eq!(invalid(twin), [("first", BillingProblem::RuleTies.into())]);
        let offered = world.desk.billing.billed_products(&world.operator).await.unwrap();
        assert_eq!(offered, [("p_cvm".to_owned(), "New name".to_owned())]);
    }
}

#[tokio::test]
async fn two_products_of_one_name_have_a_rule_and_a_line_each() {
    let lines = vec![coded("p_a", "Database", "100", "100"), coded("p_b", "Database", "50", "50")];
    let world = World::checked(month(9), lines).await;
    world.add_own_price(rule("p_b")).await;
    assert_eq!(
        shown(&world.close_one(month(9)).await.content.figures),
        ["usage 100.00", "usage 40.00"]
    );
    let offered = world.desk.billing.billed_products(&world.operator).await.unwrap();
    assert_eq!(
        Vec::from_iter(offered.iter().map(|(_, name)| name)),
        ["Database (p_a)", "Database (p_b)"]
    );
}

#[tokio::test]
async fn renaming_an_issued_bills_product_is_no_late_change_and_hides_none() {
    let world = World::checked(month(9), vec![coded("p_cvm", "Old name", "1000", "1000")]).await;
    world.add_own_price(rule("Old name")).await;
    world.close(month(9)).await;
    world.bill(month(9), vec![coded("p_cvm", "New name", "1000", "1000")]).await;
    assert_eq!(world.checklist(month(9)).await.changes, []);

    world.bill(month(9), vec![coded("p_cvm", "New name", "1050", "1050")]).await;
    world.bill(month(10), Vec::new()).await;
    let figures = world.draft(month(10)).await;
    assert_eq!(shown(&figures), ["late_change 40.00"]);
    assert_eq!(figures.lines[0].kind.usage().unwrap().usage.product, "New name");
}

#[tokio::test]
async fn a_line_without_a_code_joins_the_product_of_its_name() {
    let lines = vec![coded("p_cvm", "Compute", "100", "100"), line("Compute", "-10")];
    let world = World::checked(month(9), lines).await;
    world.add_own_price(rule("p_cvm")).await;
    assert_eq!(shown(&world.draft(month(9)).await), ["usage 72.00"]);
}
