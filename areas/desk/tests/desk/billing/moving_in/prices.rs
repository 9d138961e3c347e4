use billing::moving_in::Subject::Prices;

use super::*;

/// Each stored rule's percentage and first month.
async fn rules(world: &World) -> Vec<String> {
    let all = world.desk.billing.prices(&world.operator, None).await.unwrap().into_iter();
    all.filter_map(|one| Some(format!("{} {}", one.price.rule()?.percent, one.price.months.first)))
        .collect()
}

#[tokio::test]
async fn rows_make_graduated_or_volume_tiers_on_a_list_that_is_added() {
    for (kind, total) in [("", "Acme $14,500.00"), ("Volume", "Acme $13,500.00")] {
        let world = world_of(&["One", "Two"]).await;
        world.bill_each(month(10), &["8000", "7000"]).await;
        store(
            &world,
            Prices,
            &format!("Price list;Percent;Above;Tier kind\nGold;-10%;10,000;{kind}"),
        )
        .await;
        store(
            &world,
            Subject::Companies,
            "Company,Connection,Account,Price list\nAcme,main,#1,Gold\nAcme,main,#2,",
        )
        .await;
        assert_eq!(invoiced(&world, 10).await, [total]);
    }
}

#[tokio::test]
async fn a_product_goes_by_code_or_name_and_a_tie_is_replaced_while_fees_stay() {
    let world = world_of(&["One"]).await;
    world
        .bill(month(10), vec![coded("p_cvm", "Compute", "200", "100"), line("Storage", "100")])
        .await;
    world.add_price(fee("7", "USD", month(1))).await;
    let table = "Company,Product,Basis,Percent,From,Only on\nOne,p_cvm,list price,-10,2026-10,main/#1\n,storage,,2.125,Oct-26,main";
    store(&world, Prices, table).await;
    store(&world, Prices, &table.replace("p_cvm", "Compute").replace("-10,2", "-20,2")).await;
    assert_eq!(rules(&world).await, ["2.125 2026-10", "-20 2026-10"]);
    assert_eq!(invoiced(&world, 10).await, ["One $269.13"]);
}

#[tokio::test]
async fn a_blank_first_month_matches_its_rule_months_later_and_a_new_percentage_is_not_backdated() {
    let world = world_of(&["One"]).await;
    let table = "Company,Percent,From,To\n,5,,\n,8,2026-11,\nOne,3,,2026-10";
    store(&world, Prices, table).await;
    world.close(month(10)).await;
    world.advance_to("2026-12-07T00:00:00Z").await;
    assert_eq!(store(&world, Prices, table).await.changes, []);
    store(&world, Prices, "Percent\n5").await;
    store(&world, Prices, "Company,Percent\nOne,4").await;
    assert_eq!(rules(&world).await, ["5 2000-01", "5 2026-11", "3 2000-01", "4 2026-11"]);
}

#[tokio::test]
async fn every_bad_row_is_named_at_once() {
    let world = world_of(&["One"]).await;
    let table = "Company,Price list,Product,Basis,Percent,Above,From,To\n\
        ,Good,,,5,,,\nNobody,,Cmpute,cost,ten,,,\nOne,Gold,,,-101,,13/2026,\n,,,,5,,2026-10,2026-09\n\
        One,,,,5,,2026-10,\nOne,,,,6,0,2026-10,\n,,Compute,,5,,2026-10,\n,,Compute,list price,5,,2026-10,";
    assert_eq!(
        problems(&world, Prices, table).await,
        [
            "3 basis not-a-basis",
            "3 company unknown-company",
            "3 percent not-a-number",
            "3 product unknown-product",
            "4 from not-a-month",
            "4 percent signed-percent-range",
            "4 price-list company-and-list",
            "5 to last-before-first",
            "7 above row-repeats",
            "9 from row-ties",
        ]
    );
    let tiers = String::from_iter((1..=6).map(|step| format!("\n-{step},{step}000")));
    assert_eq!(
        problems(&world, Prices, &format!("Percent,Above{tiers}")).await,
        ["7 above too-many-tiers"]
    );
}

#[tokio::test]
async fn the_preview_warns_of_selling_below_cost_and_of_a_column_that_it_does_not_read() {
    let world = world_of(&["One"]).await;
    world.sync(connections::runs::Part::Costs(month(10))).await.unwrap();
    let preview = check(&world, Prices, "Company,Percent,Note\nOne,-60,Agreed").await;
    assert_eq!(
        (preview.losses[0].revenue.to_string(), preview.ignored),
        ("$40.00".into(), vec!["Note".into()])
    );
    assert_eq!(check(&world, Prices, "Percent\n10").await.losses, []);
}

#[tokio::test]
async fn a_company_or_a_product_under_an_unknown_heading_does_not_reprice_everything() {
    let world = world_of(&["One"]).await;
    for (table, problem) in [
        ("Compnay,Percent\nOne,-20", "0  unread-holder"),
        ("Company,Service,Percent\nOne,Compute,-20", "0  unread-product"),
    ] {
        assert_eq!(problems(&world, Prices, table).await, [problem]);
    }
    store(&world, Prices, "Company,Percent,Note\n,5,For all").await;
}

#[tokio::test]
async fn a_rule_that_is_given_a_last_month_ends_though_its_first_is_left_blank() {
    let world = world_of(&["One"]).await;
    store(&world, Prices, "Company,Percent,From\nOne,-20,2026-08").await;
    store(&world, Prices, "Company,Percent,To\nOne,-20,2026-10").await;
    assert_eq!(rules(&world).await, ["-20 2026-08"]);
    assert_eq!(invoiced(&world, 10).await, ["One $80.00"]);
    world.advance_to("2026-12-07T00:00:00Z").await;
    world.bill_each(month(11), &["100"]).await;
    assert_eq!(invoiced(&world, 11).await, ["One $100.00"]);
}

#[tokio::test]
async fn a_blank_first_month_is_the_one_after_the_last_invoiced_for_everyone_too() {
    let world = world_of(&["One"]).await;
    world.bill_each(month(8), &["100"]).await;
    world.bill_each(month(9), &["100"]).await;
    world.close(month(8)).await;
    store(&world, Prices, "Company,Percent\n,8\nOne,3").await;
    assert_eq!(rules(&world).await, ["8 2026-09", "3 2026-09"]);
}

#[tokio::test]
async fn october_that_a_spreadsheet_has_cut_to_a_tenth_is_not_read_as_january() {
    let world = world_of(&["One"]).await;
    assert_eq!(problems(&world, Prices, "Percent,From\n5,2026.1").await, ["2 from not-a-month"]);
    store(&world, Prices, "Percent,From\n5,2026.10").await;
    assert_eq!(rules(&world).await, ["5 2026-10"]);
}

#[tokio::test]
async fn before_the_first_invoice_a_blank_first_month_covers_bills_that_are_fetched_later() {
    let world = world_of(&["One", "Two"]).await;
    store(&world, Prices, "Company,Percent\n,8\nTwo,3").await;
    world.bill_each(month(7), &["100", "100"]).await;
    assert_eq!(invoiced(&world, 7).await, ["One $108.00", "Two $103.00"]);
}

#[tokio::test]
async fn before_the_first_invoice_a_blank_first_month_replaces_the_rule_in_force() {
    let world = world_of(&["One"]).await;
    world.bill_each(month(8), &["100"]).await;
    store(&world, Prices, "Percent,From\n5,2026-08").await;
    store(&world, Prices, "Percent\n8").await;
    assert_eq!(rules(&world).await, ["8 2026-08"]);
    assert_eq!(invoiced(&world, 8).await, ["One $108.00"]);
}

#[tokio::test]
async fn a_dated_rule_follows_an_undated_one_whichever_row_comes_first() {
    for rows in ["5,\n8,2026-09", "8,2026-09\n5,"] {
        let world = world_of(&["One"]).await;
        store(&world, Prices, &format!("Percent,From\n{rows}")).await;
        assert_eq!(rules(&world).await, ["5 2000-01", "8 2026-09"]);
    }
}
