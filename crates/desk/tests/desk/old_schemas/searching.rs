//! What an earlier version stored for searching.

use desk::{Desk, audit::AuditFilter, customers::CustomerQuery};
use model::Paging;

use super::fixture::Fixture;
use crate::{backups::assert_log_intact, harness::*};

async fn upgraded(edit: &str) -> World {
    let mut world = World::new().await;
    world.storage = Fixture::all().pop().unwrap().storage().await;
    world.storage.execute(edit).await;
    world.desk = Desk::open(world.settings()).await.unwrap();
    world
}

#[tokio::test]
async fn it_is_folded_anew_and_the_audit_log_still_verifies() {
    let world = upgraded(
        r#"UPDATE customers SET name = 'Zeta', folded_name = 'zeta';
           UPDATE customers SET name = 'Đức Việt', folded_name = 'đức việt'
               WHERE uin = (SELECT MAX(uin) FROM customers);
           UPDATE sub_resellers SET name = 'Đức Việt', folded_text = 'đức việt';
           UPDATE allocations SET reason = 'Đức Việt', folded_reason = 'đức việt' WHERE ordinal = 1;
           UPDATE billing_details SET details = '{"legal_name":"Société Générale"}'"#,
    )
    .await;
    let World { desk, operator, .. } = &world;
    let search = async |words| {
        desk.search(operator, words, None, Paging::default()).await.unwrap().remove(0)
    };
    let found = search("viet duc").await;
    assert_eq!(
        [found.customers.total, found.sub_resellers.total, found.allocations.total],
        [1, 2, 1]
    );
    assert_eq!(search("societe").await.customers.total, 1);
    let listed = desk.customers(operator, CONNECTION, &CustomerQuery::default()).await.unwrap();
    assert_eq!(listed.items[0].name, "Đức Việt");
    let filter = AuditFilter { search: "$5,000.00".into(), ..AuditFilter::default() };
    let entries = desk.audit_log(operator, filter).await.unwrap().items;
    assert!(entries.iter().any(|one| one.entry.amount == Some(usd("5000"))));
    assert_log_intact(desk).await;
}

#[tokio::test]
async fn an_entry_that_was_hidden_from_searches_is_still_reported() {
    let world = upgraded("UPDATE audit_entries SET folded_text = '' WHERE id = 2").await;
    world.desk.verify_audit_log(&world.operator, None).await.unwrap().unwrap_err();
}
