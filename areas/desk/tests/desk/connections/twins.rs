//! One vendor account under two connections, two accounts under one, and archiving.

use access::audit::{Action, Topic};
use connections::{ConnectionProblem, NewConnection, runs::Part};
use credit::{CreditProblem, allocations::State};
use customers::{CustomerProblem, CustomerQuery, Standing};
use model::{Cause, Paging};
use sandbox::Fault;

use crate::{
    credit::top_ups::{rule, run_rules},
    harness::*,
};

const TWIN: &str = "again";

/// Under another key of the same account.
async fn add_twin(world: &World) {
    let new =
        NewConnection { keys: typed(world.sandbox.temporary_keys()), ..world.new_connection(TWIN) };
    world.desk.connections.add_connection(&world.operator, new).await.unwrap();
}

async fn read_september(world: &World, connection: &str) {
    for part in [Part::Customers, Part::Bills(month(9)), Part::Checks(month(9))] {
        world.desk.sync(&world.operator, connection, part).await.unwrap();
    }
}

async fn issued(world: &World, connection: &str) -> platform::Result<usize> {
    let closed = world.desk.billing.close_month(&world.operator, Some(connection), month(9)).await;
    closed.map(|closed| closed.issued.len())
}

/// Both with a whole mirror, and September issued on the first.
async fn twins_with_records() -> World {
    let world = World::new().await;
    let World { desk, operator, .. } = &world;
    desk.billing
        .change_business(operator, |typed| typed.name = "Fictional Ltd".to_owned())
        .await
        .unwrap();
    read_september(&world, CONNECTION).await;
    assert!(issued(&world, CONNECTION).await.unwrap() > 0);
    desk.connections.archive_connection(operator, CONNECTION, desk).await.unwrap();
    add_twin(&world).await;
    read_september(&world, TWIN).await;
    world
}

#[tokio::test]
async fn one_key_is_refused_under_a_second_name_without_asking_the_vendor() {
    let world = World::new().await;
    let World { desk, operator, .. } = &world;
    let again = desk.connections.add_connection(operator, world.new_connection(TWIN)).await;
    assert_eq!(invalid(again), [("key_id", ConnectionProblem::KeyInUse.into())]);
    add_twin(&world).await;
    let replaced = desk
        .connections
        .replace_keys(operator, TWIN, &typed(world.sandbox.partner_keys()), desk)
        .await;
    assert_eq!(invalid(replaced), [("key_id", ConnectionProblem::KeyInUse.into())]);
    assert_eq!(world.sandbox.calls(), []);
}

#[tokio::test]
async fn another_key_of_the_account_is_caught_at_its_first_sync_and_moves_nothing() {
    let world = World::synced().await;
    let World { desk, operator, .. } = &world;
    add_twin(&world).await;
    // An empty reply at first does not let it in for good.
    world.sandbox.inject("QueryCustomersCredit", 1, Fault::Empty);
    for _ in 0..2 {
        assert_eq!(vendor_cause(desk.sync(operator, TWIN, Part::Customers).await), Cause::Twin);
    }
    assert_eq!(
        desk.connections.connection(operator, TWIN).await.unwrap().twin_of.unwrap(),
        CONNECTION
    );
    assert_eq!(
        desk.customers.customers(operator, TWIN, &CustomerQuery::default()).await.unwrap().total,
        0
    );
    world.allocate("key", "5").await;
    assert_eq!(
        invalid(desk.credit.allocate(operator, TWIN, "key", &world.change("5")).await),
        [("uin", CustomerProblem::UnknownCustomer.into())]
    );
    assert_eq!(world.calls_to(ALLOCATE), 1);
    world.sync(Part::Customers).await.unwrap();
}

#[tokio::test]
async fn of_two_that_sync_at_once_only_one_gets_the_customers() {
    let world = World::new().await;
    add_twin(&world).await;
    let sync = |name| world.desk.sync(&world.operator, name, Part::Customers);
    let (one, other) = tokio::join!(sync(CONNECTION), sync(TWIN));
    assert_ne!(one.is_ok(), other.is_ok());
    assert_eq!(world.storage.count("SELECT COUNT(*) FROM customers").await, 3);
}

#[tokio::test]
async fn another_accounts_key_is_refused_by_the_form() {
    let world = World::synced().await;
    let other = world.other_vendor().await;
    let (route, keys) = (TypedRoute::to(&other.endpoint()), typed(other.partner_keys()));
    let changed = world
        .desk
        .connections
        .change_connection(&world.operator, CONNECTION, &route, &keys, &world.desk)
        .await;
    assert_eq!(invalid(changed), [("key_id", ConnectionProblem::KeyOfOtherPartner.into())]);
    world.sync(Part::Customers).await.unwrap();
}

#[tokio::test]
async fn another_accounts_key_that_was_stored_unasked_reads_and_sends_nothing() {
    let world = World::synced().await;
    let other = world.other_vendor().await;
    world.reconnect(&other.endpoint(), &Default::default()).await;
    let theirs = typed(other.partner_keys());
    let replace =
        || world.desk.connections.replace_keys(&world.operator, CONNECTION, &theirs, &world.desk);
    assert_eq!(invalid(replace().await), [("key_id", ConnectionProblem::KeyOfOtherPartner.into())]);
    other.inject("*", usize::MAX, Fault::Status(503));
    replace().await.unwrap();
    other.clear_faults();
    let before = world.storage.tables().await;
    for part in [Part::Customers, Part::Credit, Part::Vouchers, Part::Bills(month(9))] {
        assert_eq!(vendor_cause(world.sync(part).await), Cause::OtherAccount, "{part}");
    }
    let after = world.storage.tables().await;
    for table in ["customers", "credit_pools", "vouchers"] {
        assert_eq!(before[table], after[table], "{table}");
    }
    let waiting = world.allocate("key", "5").await;
    assert!(other.calls().iter().all(|call| call.action == "QueryCustomersCredit"));

    world.reconnect(&world.sandbox.endpoint(), &typed(world.sandbox.temporary_keys())).await;
    world.work_later().await;
    assert_eq!(world.reload(&waiting).await.state, State::Applied);
    assert_ne!(world.customer().await.standing, Standing::Former);
}

#[tokio::test]
async fn an_allocation_is_not_in_doubt_because_a_new_key_could_not_be_checked() {
    let world = World::synced().await;
    world
        .desk
        .connections
        .replace_keys(
            &world.operator,
            CONNECTION,
            &typed(world.sandbox.temporary_keys()),
            &world.desk,
        )
        .await
        .unwrap();
    world.sandbox.inject("QueryCustomersCredit", usize::MAX, Fault::LoseReply);
    assert_eq!(world.allocate("key", "5").await.state, State::Queued);
}

#[tokio::test]
async fn a_month_that_one_of_two_has_issued_is_never_issued_by_the_other() {
    let world = twins_with_records().await;
    let World { desk, operator, .. } = &world;
    let closed = desk.billing.close_month(operator, Some(TWIN), month(9)).await.unwrap();
    assert_eq!((closed.issued, closed.left), (vec![], vec![]));
    assert!(
        desk.billing
            .unissued_months(operator, Some(TWIN))
            .await
            .unwrap()
            .iter()
            .all(|one| one.month != month(9))
    );

    desk.connections.unarchive_connection(operator, CONNECTION).await.unwrap();
    let moved = desk.credit.allocate(operator, CONNECTION, "key", &world.change("5")).await;
    assert_eq!(refused(moved), ConnectionProblem::ConnectionIsTwin);
    let invoices = desk.billing.month_invoices(operator, month(9)).await.unwrap();
    desk.workflow
        .set_mail_server(operator, &crate::workflow::channels::mail_server(9))
        .await
        .unwrap();
    let mark = desk.billing.mailing_of_month(operator, month(9)).await.unwrap().mark();
    let emailed = desk.billing.email_month(operator, month(9), &mark).await;
    assert_eq!(refused(emailed), ConnectionProblem::ConnectionIsTwin);
    for invoice in &invoices {
        world.credit(&invoice.number, cancellation(0)).await.unwrap();
    }
    assert_eq!(refused(issued(&world, CONNECTION).await), ConnectionProblem::ConnectionIsTwin);
    assert_eq!(issued(&world, TWIN).await.unwrap(), invoices.len());
}

#[tokio::test]
async fn archiving_one_of_two_frees_the_other() {
    let world = twins_with_records().await;
    let World { desk, operator, .. } = &world;
    desk.connections.unarchive_connection(operator, CONNECTION).await.unwrap();
    desk.connections.archive_connection(operator, TWIN, desk).await.unwrap();
    assert_eq!(world.allocate("key", "5").await.state, State::Applied);
}

#[tokio::test]
async fn an_archived_connection_is_read_and_syncs_sends_and_issues_nothing() {
    let world = World::new().await;
    let World { desk, operator, uin, .. } = &world;
    desk.billing
        .change_business(operator, |typed| typed.name = "Fictional Ltd".to_owned())
        .await
        .unwrap();
    read_september(&world, CONNECTION).await;
    desk.credit
        .set_top_up_rule(operator, CONNECTION, *uin, &rule("100", "500", "900"))
        .await
        .unwrap();
    world.set_credit("1000", "40").await;
    let Team { clerk, .. } = world.team("100", "").await;
    let asked = world.ask(&clerk, "500").await;
    world.sandbox.inject(ALLOCATE, 1, Fault::LoseReply);
    let (lost, queued) = (world.ask(&clerk, "1").await, world.ask(&clerk, "2").await);
    desk.watch_for_alerts().await.unwrap();

    for _ in 0..2 {
        desk.connections.archive_connection(operator, CONNECTION, desk).await.unwrap();
    }
    assert_eq!(
        world.audited(Topic::Connections).await,
        [Action::ConnectionAdded, Action::ConnectionArchived]
    );
    world.work_later().await;
    for (allocation, state) in
        [(asked, State::Cancelled), (lost, State::Applied), (queued, State::Cancelled)]
    {
        assert_eq!(world.reload(&allocation).await.state, state);
    }

    let calls = world.sandbox.calls();
    world.advance_minutes(60).await;
    run_rules(&world).await;
    desk.sync_what_is_due().await.unwrap();
    desk.connections.read_due_balances().await.unwrap();
    desk.watch_for_alerts().await.unwrap();
    assert_eq!(refused(world.sync(Part::Customers).await), ConnectionProblem::ConnectionArchived);
    assert_eq!(refused(issued(&world, CONNECTION).await), ConnectionProblem::ConnectionArchived);
    let moved = desk.credit.allocate(operator, CONNECTION, "key", &world.change("5")).await;
    assert_eq!(refused(moved), ConnectionProblem::ConnectionArchived);
    assert_eq!(
        vendor_cause(desk.customers.set_remark(operator, CONNECTION, *uin, "x").await),
        Cause::Archived
    );
    assert_eq!(world.sandbox.calls(), calls);
    assert_eq!(desk.open_alerts(operator, Paging::default()).await.unwrap().items, []);
    assert_eq!(
        desk.customers
            .customers(operator, CONNECTION, &CustomerQuery::default())
            .await
            .unwrap()
            .total,
        3
    );
}

#[tokio::test]
async fn an_idempotency_key_is_not_paid_again_through_the_connection_that_takes_over() {
    let world = World::synced().await;
    let World { desk, operator, .. } = &world;
    world.allocate("key", "5").await;
    desk.connections.archive_connection(operator, CONNECTION, desk).await.unwrap();
    add_twin(&world).await;
    desk.sync(operator, TWIN, Part::Customers).await.unwrap();
    let again = desk.credit.allocate(operator, TWIN, "key", &world.change("5")).await;
    assert_eq!(
        (refused(again), world.calls_to(ALLOCATE)),
        (CreditProblem::KeyUsedOnTwin.into(), 1)
    );
}
