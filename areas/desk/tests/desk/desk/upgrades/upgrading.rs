//! What an upgrade puts right.

use access::audit::{AuditFilter, Breach};
use connections::ConnectionProblem;
use customers::CustomerQuery;
use desk::Desk;
use model::Paging;

use crate::{desk::backups::assert_log_intact, harness::*};

pub async fn upgraded(edit: &str) -> World {
    let mut world = World::new().await;
    world.storage = super::fixture::storage().await;
    world.storage.execute(edit).await;
    world.desk = Desk::open(world.settings()).await.unwrap();
    world
}

#[tokio::test]
async fn searched_text_is_folded_anew_and_the_audit_log_still_verifies() {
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
    let listed =
        desk.customers.customers(operator, CONNECTION, &CustomerQuery::default()).await.unwrap();
    assert_eq!(listed.items[0].name, "Đức Việt");
    let filter = AuditFilter { search: "$5,000.00".into(), ..AuditFilter::default() };
    let entries = desk.access.audit_log(operator, filter).await.unwrap().items;
    assert!(entries.iter().any(|one| one.entry.amount == Some(usd("5000"))));
    assert_log_intact(desk).await;
}

#[tokio::test]
async fn an_entry_that_was_hidden_from_searches_is_still_reported() {
    let world = upgraded("UPDATE audit_entries SET folded_text = '' WHERE id = 2").await;
    let verdict = world.desk.access.verify_audit_log(&world.operator, None).await.unwrap();
    assert_eq!(verdict.err(), Some(Breach::Altered { id: 2 }));
}

#[tokio::test]
async fn of_twins_that_exist_already_the_later_is_stopped_until_one_is_archived() {
    let world = upgraded(
        "INSERT INTO connections (id, name, folded_name, kind, sealed_keys, created_at)
             VALUES (9, 'again', 'again', 'tencent-partner', '', 0);
         INSERT INTO customers (connection_id, uin, name) SELECT 9, uin, name FROM customers",
    )
    .await;
    let World { desk, operator, .. } = &world;
    let twin_of = async |name| desk.connections.connection(operator, name).await.unwrap().twin_of;
    assert_eq!(
        [twin_of(CONNECTION).await, twin_of("again").await],
        [None, Some(CONNECTION.into())]
    );
    let moved = desk.credit.allocate(operator, "again", "key", &world.change("5")).await;
    assert_eq!(refused(moved), ConnectionProblem::ConnectionIsTwin);
    desk.connections.archive_connection(operator, CONNECTION, desk).await.unwrap();
    assert_eq!(twin_of("again").await, None);
}

#[tokio::test]
async fn customers_who_are_suspended_already_get_their_day_of_deletion() {
    // Noon of 1 November 2026 in UTC+8.
    let world = upgraded(
        "UPDATE customers SET account_status_code = 2; UPDATE suspensions SET sent_at = 1793505600000000",
    )
    .await;
    let listed = world
        .desk
        .customers
        .customers(&world.operator, CONNECTION, &CustomerQuery::default())
        .await;
    let mut days = Vec::from_iter(listed.unwrap().items.into_iter().map(|customer| {
        let due = customer.deletion.unwrap();
        (due.deleted_by.to_string(), due.was_found_suspended)
    }));
    days.sort();
    days.dedup();
    assert_eq!(days, [("2026-11-16".to_owned(), false), ("2026-11-30".to_owned(), true)]);
}

#[tokio::test]
async fn a_suspension_that_was_only_noticed_may_have_begun_earlier() {
    // On 1 November 2026 by us, and on the 5th, after a resumption, by someone else.
    let world = upgraded(
        "UPDATE customers SET account_status_code = 2; UPDATE suspensions SET sent_at = 1793505600000000;
         DELETE FROM noticed_changes;
         INSERT INTO noticed_changes (connection_id, uin, at, part, old_value, new_value)
         SELECT connection_id, uin, 1793851200000000, 'status', '0', '2' FROM customers",
    )
    .await;
    let due = world.customer().await.deletion.unwrap();
    assert_eq!(
        (due.deleted_by.to_string().as_str(), due.was_found_suspended),
        ("2026-11-20", true)
    );
    let certain = "SELECT COUNT(*) FROM customers WHERE was_found_suspended = 0";
    assert_eq!(world.storage.count(certain).await, 0);
}

#[tokio::test]
async fn the_stored_history_tells_whether_references_come_back() {
    for (edit, known) in [
        ("UPDATE credit_history SET remark = remark", "= 1"),
        ("UPDATE credit_history SET remark = ''", "= 0"),
        ("UPDATE credit_history SET allocation_id = NULL", "IS NULL"),
    ] {
        let found = format!(
            "SELECT COUNT(*) FROM connections WHERE name = 'main' AND returns_references {known}"
        );
        assert_eq!(upgraded(edit).await.storage.count(&found).await, 1, "{edit}");
    }
}
