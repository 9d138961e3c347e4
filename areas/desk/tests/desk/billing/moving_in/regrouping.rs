//! Which company ends up with each account, its months, its prices and its debts.

use billing::moving_in::{Effect, Subject::Companies};

use super::*;

/// Gives the first account to the first name, and so on.
async fn regroup(world: &World, names: &[&str]) -> Vec<Effect> {
    let rows =
        names.iter().enumerate().map(|(index, name)| format!("\n{name},main,#{}", index + 1));
    let table = format!("Company,Connection,Account{}", String::from_iter(rows));
    store(world, Companies, &table).await.changes.into_iter().map(|one| one.effect).collect()
}

/// The company that has each account in that month.
async fn owners(world: &World, number: u8) -> Vec<String> {
    let mut names = Vec::new();
    for customer in world.sandbox.customers() {
        let account = world.account(customer.uin).await;
        names.push(
            world
                .desk
                .billing
                .owner_of(&world.operator, &account, month(number))
                .await
                .unwrap()
                .name,
        );
    }
    names
}

#[tokio::test]
async fn whole_companies_are_renamed_or_merged_with_all_of_their_months() {
    let world = world_of(&["One", "Two", "Three", "Four"]).await;
    regroup(&world, &["Acme", "Acme", "Four", "Four"]).await;
    assert_eq!(owners(&world, 1).await, ["Acme", "Acme", "Four", "Four"]);
    assert_eq!(invoiced(&world, 10).await, ["Acme $200.00", "Four $200.00"]);
}

#[tokio::test]
async fn names_that_only_came_with_accounts_can_be_swapped_or_given_to_others() {
    let world = world_of(&["One", "Two", "Three", "Four", "Five"]).await;
    let names = ["Two", "One", "Holdings", "Three", "Three"];
    regroup(&world, &names).await;
    assert_eq!(owners(&world, 1).await, names);
}

#[tokio::test]
async fn companies_that_swap_accounts_keep_their_debts_and_their_invoiced_months() {
    let world = world_of(&["One", "Two"]).await;
    world.bill_each(month(10), &["100", "200"]).await;
    world.close(month(10)).await;
    let effects = regroup(&world, &["Two", "One"]).await;
    assert!(
        matches!(&effects[..], [Effect::AccountMoved { first, .. }, Effect::AccountMoved { .. }] if *first == month(11)),
        "{effects:?}"
    );
    assert_eq!(
        [owners(&world, 10).await, owners(&world, 11).await],
        [["One", "Two"], ["Two", "One"]]
    );
    let debts =
        world.desk.books.debts(&world.operator, Some(named(&world, "One").await.id)).await.unwrap();
    assert_eq!(debts[0].balance.to_string(), "$100.00");
}

#[tokio::test]
async fn part_of_a_company_moves_from_its_first_unbilled_month_and_keeps_its_prices() {
    let world = world_of(&["One", "Two", "Three"]).await;
    regroup(&world, &["Acme", "Acme", "Acme"]).await;
    world.add_own_price(markup("10", month(1))).await;
    regroup(&world, &["Acme", "Beta", "Beta"]).await;
    assert_eq!(owners(&world, 9).await, ["Acme"; 3]);
    assert_eq!(invoiced(&world, 10).await, ["Acme $110.00", "Beta $220.00"]);
}

#[tokio::test]
async fn a_new_group_spreads_no_accounts_prices_to_the_others_and_loses_none() {
    let world = world_of(&["One", "Two", "Three"]).await;
    world.add_own_price(markup("-20", month(1))).await;
    for (name, percent) in [("One", "10"), ("Two", "5")] {
        let holder = billing::pricing::Holder::Company(named(&world, name).await.id);
        world.add_price_for(holder, fee(percent, "", month(1))).await;
    }
    regroup(&world, &["Acme", "Acme", "Acme"]).await;
    assert_round_trip(&world, &world.operator, Subject::Prices).await;
    // 80 and 8, 100 and 5, and 100.
    assert_eq!(invoiced(&world, 10).await, ["Acme $293.00"]);
}

#[tokio::test]
async fn the_plain_name_of_a_namesake_does_not_stick_to_its_new_name() {
    let world = world_of(&["Twin", "Twin", "Twin"]).await;
    assert_round_trip(&world, &world.operator, Companies).await;
    let exported = world.desk.billing.export(&world.operator, Companies).await.unwrap();
    assert!(
        exported.rows.iter().all(|row| row[3..].iter().all(|cell| *cell == tables::Value::Blank))
    );
    regroup(&world, &["Twin", "Acme"]).await;
    assert_eq!(invoiced(&world, 10).await, ["Acme $100.00", "Twin $100.00", "Twin $100.00"]);
}

#[tokio::test]
async fn a_merge_that_is_refused_is_a_problem_of_its_row() {
    let world = world_of(&["One", "Two", "Three"]).await;
    regroup(&world, &["Acme", "Acme"]).await;
    let capped = billing::pricing::TypedPrice {
        cap: "5".into(),
        currency: "USD".into(),
        ..fee("10", "", month(1))
    };
    world.add_own_price(capped).await;
    let table = "Company,Connection,Account\nThree,main,#1\nThree,main,#2";
    assert_eq!(
        problems(&world, Companies, table).await,
        ["2 company bounded-fee-on-several-accounts"]
    );
}
