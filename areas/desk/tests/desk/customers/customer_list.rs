use connections::runs::Part;
use customers::{CustomerFilter, CustomerQuery, CustomerSort};
use model::Paging;

use crate::harness::*;

const CAST: [[&str; 5]; 6] = [
    ["alder", "pay@alder.example", "100% prepaid", "1000", "900"],
    ["Birch", "Books@Birch.example", "net_30!", "200", "19.99"],
    ["cedar", "c@cedar.example", "1000 prepaid, net 30", "5000", "-1"],
    ["Dogwood", "d@dogwood.example", "", "0", "0"],
    ["ÉRABLE", "e@maple.example", "重点客户", "300", "30"],
    ["澜鹭科技", "f@lanlu.example", "", "90000000", "45000000"],
];

async fn world() -> World {
    let world = World::with_customers(CAST.len()).await;
    for (seeded, [name, email, remark, total, available]) in
        world.sandbox.customers().iter().zip(CAST)
    {
        world.sandbox.edit_customer(seeded.uin, |customer| {
            (customer.name, customer.email) = (name.into(), email.into());
            (customer.remark, customer.credit) = (remark.into(), credit(total, available));
        });
    }
    world.sync(Part::Customers).await.unwrap();
    world
}

/// The first letter of each name found.
async fn initials(world: &World, query: CustomerQuery) -> String {
    let page = world.desk.customers.customers(&world.operator, CONNECTION, &query).await.unwrap();
    page.items.iter().filter_map(|customer| customer.name.chars().next()).collect()
}

async fn search(world: &World, text: &str) -> String {
    initials(world, CustomerQuery { search: text.into(), ..CustomerQuery::default() }).await
}

#[tokio::test]
async fn search_finds_every_word_in_name_uin_email_or_remark_in_any_case() {
    let world = world().await;
    for (text, found) in [
        ("ALDER", "a"),
        ("érable", "É"),
        ("鹭科", "澜"),
        ("重点", "É"),
        ("books@birch", "B"),
        (&world.uin.to_string(), "a"),
        ("prepaid", "ac"),
        ("  prepaid\u{3000}cedar ", "c"),
        ("prepaid birch", ""),
        (" ", "aBcDÉ澜"),
    ] {
        assert_eq!(search(&world, text).await, found, "{text}");
    }
}

#[tokio::test]
async fn search_takes_wildcards_and_quotes_literally() {
    let world = world().await;
    for (text, found) in
        [("%", "a"), ("100%", "a"), ("net_30", "B"), ("!", "B"), ("'", ""), ("\\", ""), ("\0?", "")]
    {
        assert_eq!(search(&world, text).await, found, "{text}");
    }
}

#[tokio::test]
async fn filters_pick_customers_by_standing() {
    let world = world().await;
    for (filter, found) in [
        (CustomerFilter::Current, "aBcDÉ澜"),
        (CustomerFilter::Attention, "Bc"),
        (CustomerFilter::Low, "B"),
        (CustomerFilter::InArrears, "c"),
        (CustomerFilter::NoCredit, "D"),
        (CustomerFilter::Former, ""),
    ] {
        let query = CustomerQuery { filter, ..CustomerQuery::default() };
        assert_eq!(initials(&world, query).await, found, "{filter}");
    }
}

#[tokio::test]
async fn every_sort_runs_both_ways() {
    let world = world().await;
    for (sort, ascending) in [
        (CustomerSort::Name, "aBcDÉ澜"),
        (CustomerSort::Total, "DBÉac澜"),
        (CustomerSort::Available, "cDBÉa澜"),
        (CustomerSort::Used, "Da澜ÉBc"),
    ] {
        let query = |descending| CustomerQuery { sort, descending, ..CustomerQuery::default() };
        assert_eq!(initials(&world, query(false)).await, ascending, "{sort}");
        let reversed: String = ascending.chars().rev().collect();
        assert_eq!(initials(&world, query(true)).await, reversed, "{sort}");
    }
}

#[tokio::test]
async fn pages_cover_the_list_once_and_each_gives_the_whole_count() {
    let world = world().await;
    for (number, found) in [(1, "aBcD"), (2, "É澜"), (3, ""), (u32::MAX, "")] {
        let query = CustomerQuery { paging: Paging::new(number, 4), ..CustomerQuery::default() };
        let page =
            world.desk.customers.customers(&world.operator, CONNECTION, &query).await.unwrap();
        assert_eq!((page.total, initials(&world, query).await.as_str()), (6, found));
    }
}

#[tokio::test]
async fn a_connection_lists_only_its_own_customers() {
    let world = world().await;
    let _other = world.connect_other("other").await;
    let page =
        world.desk.customers.customers(&world.operator, "other", &CustomerQuery::default()).await;
    assert_eq!(page.unwrap().total, 0);
}
