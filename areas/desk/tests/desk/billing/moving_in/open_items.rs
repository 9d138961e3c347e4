use access::audit::{Action, Topic};
use billing::moving_in::Subject::OpenItems;
use books::receivables::Age;
use jiff::ToSpan;

use super::*;

fn table(rows: &str) -> String {
    format!("Company,Number,Date,Due,Currency,Amount,Rate\n{rows}")
}

async fn balances(world: &World) -> Vec<String> {
    let debts = world.desk.books.debts(&world.operator, None).await.unwrap();
    debts.iter().map(|debt| debt.balance.to_string()).collect()
}

#[tokio::test]
async fn an_item_of_12_000_due_45_days_ago_is_aged_31_to_60_days_with_no_tax_or_revenue() {
    let world = world_of(&["One"]).await;
    world.set_tax("9").await;
    let (books, due) = (&world.desk.books, world.desk.billing.today() - 45.days());
    store(
        &world,
        OpenItems,
        &table(&format!("One,OLD/7,{},{due},USD,\"12,000.00\",1.345", due - 30.days())),
    )
    .await;
    let debts = books.debts(&world.operator, None).await.unwrap();
    assert_eq!(debts[0].aged(Age::TwoMonths).to_string(), "$12,000.00");
    assert!(world.desk.billing.heading(&world.operator, "OLD/7").await.unwrap().tax.is_zero());
    for number in 8..=11 {
        assert_eq!(books.postings_recorded_in(&world.operator, month(number)).await.unwrap(), []);
    }
    assert_eq!(world.storage.texts("SELECT home_rate FROM invoices").await, ["1.345"]);
    assert_eq!(world.close_one(month(10)).await.heading.number, "INV-2026-00001");
}

#[tokio::test]
async fn an_item_is_replaced_or_removed_until_it_has_had_a_payment() {
    let world = world_of(&["One"]).await;
    let with = |first, second| {
        table(&format!(
            "One,A-1,2026-09-01,2026-10-01,USD,{first},\nOne,A-2,2026-09-01,2026-10-01,USD,{second},"
        ))
    };
    store(&world, OpenItems, &with("100", "50")).await;
    store(&world, OpenItems, &with("120", "0")).await;
    assert_eq!(balances(&world).await, ["$120.00"]);
    assert!(world.audited(Topic::Billing).await.contains(&Action::OpeningItemRemoved));

    world.pay("A-1", "20").await;
    assert_eq!(store(&world, OpenItems, &with("120", "0")).await.changes, []);
    for amount in ["130", "0"] {
        assert_eq!(problems(&world, OpenItems, &with(amount, "5")).await, ["2 number item-in-use"]);
    }
    assert_eq!(balances(&world).await, ["$100.00"]);
}

#[tokio::test]
async fn a_deposit_can_be_corrected_until_an_invoice_draws_on_it() {
    let world = world_of(&["One"]).await;
    let with = |deposit| {
        table(&format!("One,A-1,2026-09-01,2026-10-01,USD,30,\nOne,D-1,2026-09-01,,USD,{deposit},"))
    };
    store(&world, OpenItems, &with("-300")).await;
    store(&world, OpenItems, &with("(500.00)")).await;
    let invoice = world.close_one(month(10)).await;
    assert_eq!(invoice.content.credit_used.unwrap().to_string(), "$100.00");
    assert_eq!(problems(&world, OpenItems, &with("-50")).await, ["3 number item-in-use"]);
    assert_eq!(balances(&world).await, ["−$370.00"]);
}

#[tokio::test]
async fn every_bad_row_is_named_at_once() {
    let world = world_of(&["One", "Two"]).await;
    world
        .desk
        .billing
        .change_business(&world.operator, |typed| typed.home_currency = "USD".into())
        .await
        .unwrap();
    world.close(month(10)).await;
    store(&world, OpenItems, &table("Two,B-1,2026-09-01,2026-10-01,SGD,5,0.74")).await;
    let rows = "One,inv-2026-00001,2026-09-01,2026-10-01,USD,5,\nOne,b-1,2026-09-01,2026-10-01,USD,5,1\n\
        Nobody,--,2027-01-01,2026-12-01,Dollaz,5,\nOne,A-1,01/02/2026,,JPY,5.5,\nOne,a-1,2026-09-01,2026-10-01,USD,€5,1.35";
    assert_eq!(
        problems(&world, OpenItems, &table(rows)).await,
        [
            "2 number item-number-taken",
            "3 number item-of-another",
            "4 company unknown-company",
            "4 currency not-a-currency",
            "4 date dated-in-future",
            "4 due due-before-date",
            "4 number not-an-item-number",
            "5 amount too-many-decimals",
            "5 date date-ambiguous",
            "6 amount currency-differs",
            "6 number row-repeats",
            "6 rate rate-of-home-currency",
        ]
    );
    let totalled = table("One,A-1,2026-09-01,2026-10-01,USD,5.00,\nTotal,,,,,50.00,");
    assert_eq!(problems(&world, OpenItems, &totalled).await, ["3 amount total-differs"]);
}

#[tokio::test]
async fn a_whole_amount_beside_a_rate_of_three_digits_is_not_taken_for_one_number() {
    let world = world_of(&["One"]).await;
    let table = "Company,Number,Date,Due,Currency,Amount,Rate\nOne,OLD-1,2026-09-01,2026-10-01,USD,12000,150";
    store(&world, Subject::OpenItems, table).await;
    assert_eq!(world.invoices().await[0].balance.to_string(), "$12,000.00");
}
