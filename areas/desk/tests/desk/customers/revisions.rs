//! What a desk answers from memory is never older than a change, whichever node made it.

use connections::runs::Part;
use customers::CustomerQuery;
use desk::Desk;
use model::{Cause, Paging};
use usage::bills::{BillStatus, Dimension};

use crate::{credit::allocation_failures::error, harness::*};

async fn names_found(world: &World, desk: &Desk, search: &str) -> Vec<String> {
    let query = CustomerQuery { search: search.into(), ..CustomerQuery::default() };
    let found = desk.customers.customers(&world.operator, CONNECTION, &query).await.unwrap();
    found.items.into_iter().map(|customer| customer.name).collect()
}

#[tokio::test]
async fn a_search_sees_another_nodes_change_at_once() {
    let world = World::synced().await;
    let (other, name) = (world.second_desk().await, world.customer().await.name);
    assert_eq!(names_found(&world, &other, "quince").await, [""; 0]);

    world
        .desk
        .customers
        .set_remark(&world.operator, CONNECTION, world.uin, "Quince")
        .await
        .unwrap();
    assert_eq!(names_found(&world, &other, "quince").await, [name.as_str()]);

    world.sandbox.edit_customer(world.uin, |customer| customer.email = "a@medlar.example".into());
    world.desk.credit.check_customer(&world.operator, CONNECTION, world.uin).await.unwrap();
    assert_eq!(names_found(&world, &other, "medlar").await, [name]);

    world.sandbox.remove_customer(world.uin);
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(names_found(&world, &other, "quince").await, [""; 0]);
    let found = other.search(&world.operator, "quince", None, Paging::default()).await.unwrap();
    assert_eq!(found[0].former_customers.total, 1);
}

#[tokio::test]
async fn a_summary_sees_another_nodes_reading_check_and_failure_at_once() {
    let world = World::billed(month(11), numbered(month(11), 1..=3)).await;
    let other = world.second_desk().await;
    let seen = async || {
        let summary = other.usage.bill_summary(
            &world.operator,
            CONNECTION,
            month(11),
            None,
            Dimension::Customer,
        );
        let summary = summary.await.unwrap();
        let matched = summary.coverage.count(BillStatus::Matched);
        (summary.totals()[0].amount, matched, summary.failure.is_some())
    };
    assert_eq!(seen().await, (usd("6"), 0, false));

    world.sandbox.set_bill(world.uin, month(11), numbered(month(11), 1..=4));
    world.sync(Part::Bills(month(11))).await.unwrap();
    assert_eq!(seen().await, (usd("10"), 0, false));

    world.sync(Part::Checks(month(11))).await.unwrap();
    assert_eq!(seen().await, (usd("10"), 1, false));

    world.sandbox.inject(DETAIL, 1, error("InvalidParameter"));
    assert_eq!(vendor_cause(world.sync(Part::Bills(month(11))).await), Cause::Refused);
    assert_eq!(seen().await, (usd("10"), 0, true));
}

#[tokio::test]
async fn an_unchanged_customer_keeps_the_revision() {
    let world = World::synced().await;
    let before = world.storage.tables().await;
    world.advance_minutes(1).await;
    world.desk.credit.check_customer(&world.operator, CONNECTION, world.uin).await.unwrap();
    world.allocate("key", "5").await;
    let after = world.storage.tables().await;
    assert_ne!(before["customers"], after["customers"]);
    assert_eq!(before["revisions"], after["revisions"]);
}
