//! A connection with a customer's own key: its test, its link, and what it is kept out of.

use access::audit::{Action, Topic};
use connections::{Ability, ConnectionProblem, Kind, NewConnection, Tested, TypedKeys, runs::Part};
use customers::{CustomerProblem, CustomerQuery};
use model::{Cause, Month, Role};
use sandbox::Fault;
use usage::{
    bills::Dimension,
    own_bills::OwnGrouping,
    vendor_bills::{BillFile, FileLanguage},
};

use crate::harness::*;

/// It sorts before the partner's name.
pub const OWN: &str = "acme";
const BALANCE: &str = "DescribeAccountBalance";

pub async fn with_customer_key() -> World {
    let world = World::synced().await;
    let keys = typed(world.sandbox.customer_keys());
    let new = NewConnection { kind: Kind::TencentCustomer, keys, ..world.new_connection(OWN) };
    world.desk.connections.add_connection(&world.operator, new).await.unwrap();
    world
}

fn deny_balance(world: &World) {
    world.sandbox.inject(
        BALANCE,
        usize::MAX,
        Fault::Error("UnauthorizedOperation.CamNoAuth".into()),
    );
}

#[tokio::test]
async fn the_test_tries_what_a_customers_key_needs_and_notices_a_partners() {
    let world = with_customer_key().await;
    let failures = async |tested, keys| {
        let probes = world
            .desk
            .connections
            .test_connection(
                &world.operator,
                tested,
                &TypedRoute::to(&world.sandbox.endpoint()),
                &keys,
            )
            .await;
        Vec::from_iter(
            probes
                .unwrap()
                .into_iter()
                .map(|probe| (probe.ability, probe.failure.map(|one| one.cause))),
        )
    };
    let abilities = [
        Ability::ReadOwnLines,
        Ability::ReadOwnTotals,
        Ability::ExploreCosts,
        Ability::ReadBalance,
    ];
    assert_eq!(
        failures(Tested::Existing(OWN), TypedKeys::default()).await,
        abilities.map(|one| (one, None))
    );
    let found =
        failures(Tested::New(Kind::TencentCustomer), typed(world.sandbox.partner_keys())).await;
    assert_eq!(
        found,
        abilities.map(|one| (one, (one != Ability::ReadBalance).then_some(Cause::NotPermitted)))
    );
}

#[tokio::test]
async fn each_kind_is_refused_what_belongs_to_the_other_without_a_call() {
    let world = with_customer_key().await;
    let (desk, actor, uin) = (&world.desk, &world.operator, world.uin);
    let (month, calls) = (Month::containing(desk.now()), world.sandbox.calls().len());
    let problems = [
        refused(desk.sync(actor, OWN, Part::Customers).await),
        refused(desk.refresh(actor, OWN, Part::Bills(month)).await),
        refused(desk.customers.customers(actor, OWN, &CustomerQuery::default()).await),
        refused(desk.credit.allocate(actor, OWN, "key", &world.change("5")).await),
        refused(desk.customers.set_remark(actor, OWN, uin, "remark").await),
        refused(desk.usage.bill_summary(actor, OWN, month, None, Dimension::Product).await),
        refused(
            desk.usage
                .bill_file(actor, OWN, month, BillFile::Commission, FileLanguage::English)
                .await,
        ),
        refused(desk.customers.link_key(actor, OWN, OWN, uin).await),
        refused(desk.customers.link_key(actor, CONNECTION, CONNECTION, uin).await),
        refused(desk.usage.own_summary(actor, CONNECTION, month, &OwnGrouping::Product).await),
        refused(desk.usage.own_lines(actor, CONNECTION, month, Default::default(), 1).await),
    ];
    assert_eq!(
        (problems, world.sandbox.calls().len()),
        ([ConnectionProblem::WrongKind.into(); 11], calls)
    );
}

#[tokio::test]
async fn background_work_leaves_a_customers_key_alone_and_partners_are_listed_first() {
    let world = with_customer_key().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let names = desk.connections.connections(actor).await.unwrap().into_iter().map(|one| one.name);
    assert_eq!(Vec::from_iter(names), [CONNECTION, OWN]);
    desk.connections.remove_connection(actor, CONNECTION, desk).await.unwrap();
    let calls = world.sandbox.calls().len();
    desk.sync_what_is_due().await.unwrap();
    desk.watch_for_alerts().await.unwrap();
    assert_eq!(
        (world.sandbox.calls().len(), desk.workload(actor).await.unwrap().unseen_alerts),
        (calls, 0)
    );
}

#[tokio::test]
async fn a_key_is_linked_only_by_an_admin_and_only_to_its_owner() {
    let world = with_customer_key().await;
    let (desk, actor, stranger) = (&world.desk, &world.operator, world.sandbox.customers()[1].uin);
    let approver = world.actor(Role::Approver).await;
    assert!(matches!(
        desk.customers.link_key(&approver, OWN, CONNECTION, world.uin).await,
        Err(platform::Error::Forbidden(_))
    ));
    assert!(matches!(
        desk.customers.unlink_key(&approver, OWN).await,
        Err(platform::Error::Forbidden(_))
    ));
    assert_eq!(
        invalid(desk.customers.link_key(actor, OWN, CONNECTION, stranger).await),
        [("customer", CustomerProblem::KeyOfAnotherAccount.into())]
    );
    world.sandbox.inject(BALANCE, 2, Fault::Status(503));
    assert_eq!(
        vendor_cause(desk.customers.link_key(actor, OWN, CONNECTION, world.uin).await),
        Cause::VendorFault
    );
    assert_eq!(desk.customers.key_link(actor, OWN).await.unwrap(), None);

    let link = desk.customers.link_key(actor, OWN, CONNECTION, world.uin).await.unwrap();
    assert_eq!((link.partner.as_str(), link.key_uin), (CONNECTION, Some(world.uin)));
    assert_eq!(
        desk.customers.keys_of_customer(&approver, CONNECTION, world.uin).await.unwrap(),
        [link]
    );
    assert_eq!(desk.customers.keys_of_customer(&approver, CONNECTION, stranger).await.unwrap(), []);
    for _ in 0..2 {
        desk.customers.unlink_key(actor, OWN).await.unwrap();
    }
    let log = world.audit(Topic::Connections).await;
    assert_eq!(
        Vec::from_iter(log[2..].iter().map(|entry| entry.action)),
        [Action::KeyLinked, Action::KeyUnlinked]
    );
    assert!(log[2].new_value.as_ref().unwrap().contains(&world.uin.to_string()));
}

#[tokio::test]
async fn a_link_taken_on_trust_is_flagged_once_the_vendor_names_another_owner() {
    let world = with_customer_key().await;
    let (desk, actor, stranger) = (&world.desk, &world.operator, world.sandbox.customers()[1].uin);
    deny_balance(&world);
    let link = desk.customers.link_key(actor, OWN, CONNECTION, stranger).await.unwrap();
    assert_eq!((link.key_uin, link.is_someone_elses()), (None, false));
    assert_eq!(desk.health(actor, OWN).await.unwrap().failure, None);

    world.sandbox.clear_faults();
    desk.connections.refresh_balance(actor, OWN).await.unwrap();
    assert!(desk.customers.key_link(actor, OWN).await.unwrap().unwrap().is_someone_elses());
    desk.connections.remove_connection(actor, CONNECTION, desk).await.unwrap();
    assert_eq!(desk.customers.key_link(actor, OWN).await.unwrap(), None);
}

#[tokio::test]
async fn both_kinds_have_their_balance_mirrored_exactly_and_keep_it_through_a_failure() {
    let world = with_customer_key().await;
    let (desk, actor) = (&world.desk, &world.operator);
    world
        .sandbox
        .edit_customer(world.uin, |customer| customer.credit = credit("100", "-0.12345678"));
    assert_eq!(desk.connections.balance(actor, CONNECTION).await.unwrap().latest, None);
    for _ in 0..2 {
        desk.connections.read_due_balances().await.unwrap();
    }
    assert_eq!(world.calls_to(BALANCE), 2);
    let (own, _) = desk.connections.balance(actor, OWN).await.unwrap().latest.unwrap();
    assert_eq!((own.uin, own.available), (Some(world.uin), usd("-0.12345678")));
    assert_eq!((own.credit_limit, own.overdue), (Some(usd("100")), Some(usd("0.12345678"))));

    let before = desk.connections.balance(actor, CONNECTION).await.unwrap().latest;
    world.sandbox.inject(BALANCE, usize::MAX, Fault::Garble);
    world.advance_minutes(5).await;
    desk.connections.read_due_balances().await.unwrap();
    let after = desk.connections.balance(actor, CONNECTION).await.unwrap();
    assert!(before.is_some());
    assert_eq!((after.latest, after.failure.unwrap().cause), (before, Cause::UnreadableReply));
}

#[tokio::test]
async fn a_key_that_may_not_read_its_balance_raises_no_alarm_and_is_seldom_asked() {
    let world = World::synced().await;
    let (desk, actor) = (&world.desk, &world.operator);
    deny_balance(&world);
    for minutes in [0, 59] {
        world.advance_minutes(minutes).await;
        desk.connections.read_due_balances().await.unwrap();
    }
    assert!(desk.connections.balance(actor, CONNECTION).await.unwrap().is_not_permitted());
    assert_eq!(
        (world.calls_to(BALANCE), desk.health(actor, CONNECTION).await.unwrap().failure),
        (1, None)
    );

    world.sandbox.clear_faults();
    let keys = typed(world.sandbox.temporary_keys());
    world.reconnect(&world.sandbox.endpoint(), &keys).await;
    desk.connections.read_due_balances().await.unwrap();
    assert!(desk.connections.balance(actor, CONNECTION).await.unwrap().latest.is_some());
}
