use std::time::Duration;

use connections::{ConnectionProblem, Kind, NewConnection, runs::Part};
use customers::CustomerQuery;
use model::{Amount, Cause, Month, Paging};
use platform::Error;
use sandbox::{Fault, Quirks};
use usage::vouchers::VoucherFilter;

use crate::harness::*;

const LIST: &str = "DescribeCustomerVoucherList";
const OWN: &str = "own";

async fn with_vouchers(customers: usize) -> World {
    let world = World::synced_with(customers).await;
    world.sync(Part::Vouchers).await.unwrap();
    let keys = typed(world.sandbox.customer_keys());
    let own = NewConnection { kind: Kind::TencentCustomer, keys, ..world.new_connection(OWN) };
    world.desk.connections.add_connection(&world.operator, own).await.unwrap();
    world
}

async fn ids(world: &World, connection: &str, filter: VoucherFilter) -> Vec<i64> {
    let all = world.desk.usage.vouchers(&world.operator, connection).await.unwrap();
    filter
        .apply(all, world.desk.now())
        .iter()
        .map(|held| held.voucher.id.parse().unwrap())
        .collect()
}

#[tokio::test]
async fn every_voucher_is_mirrored_exactly_and_a_failed_reading_changes_nothing() {
    let world = with_vouchers(150).await;
    world.sandbox.set_quirks(Quirks {
        page_cap: Some(60),
        total: Some(0),
        drift: true,
        ..Quirks::default()
    });
    world.sync(Part::Vouchers).await.unwrap();
    world.sandbox.inject(LIST, 1, Fault::Pass);
    world.sandbox.inject(LIST, usize::MAX, Fault::Status(503));
    assert_eq!(vendor_cause(world.sync(Part::Vouchers).await), Cause::VendorFault);

    let mirrored = world.desk.usage.vouchers(&world.operator, CONNECTION).await.unwrap();
    let mut ours = Vec::from_iter(mirrored.into_iter().map(|held| {
        let one = held.voucher;
        (
            one.id.parse().unwrap(),
            one.customer.unwrap(),
            one.remaining.unwrap(),
            one.expires_at.unwrap(),
        )
    }));
    let mut theirs = Vec::from_iter(
        world
            .sandbox
            .vouchers()
            .iter()
            .map(|one| (one.id, one.customer, one.remaining, one.expires_at)),
    );
    ours.sort();
    theirs.sort();
    assert!(theirs.len() > 120);
    assert_eq!(ours, theirs);
}

#[tokio::test]
async fn those_about_to_expire_have_money_left_and_come_soonest_first() {
    let world = with_vouchers(12).await;
    let (all, now) =
        (Vec::from_iter(world.sandbox.vouchers().iter().map(|one| one.id)), world.desk.now());
    let cases = [
        ("Issued", "5", 29),
        ("Issued", "0.000001", 2),
        ("Issued", "0", 2),
        ("Issued", "5", 31),
        ("Invalidated", "5", 2),
        ("Frozen", "5", 2),
    ];
    for (position, &id) in all.iter().enumerate() {
        let (status, remaining, days) = cases.get(position).copied().unwrap_or(("Used", "0", 1));
        world.sandbox.edit_voucher(id, |one| {
            (one.status, one.total, one.remaining) = (status.into(), usd("5"), usd(remaining));
            one.expires_at = now + Duration::from_hours(24 * days);
        });
    }
    world.sync(Part::Vouchers).await.unwrap();
    let expiring = || VoucherFilter { only_expiring: true, ..VoucherFilter::default() };
    assert_eq!(ids(&world, CONNECTION, expiring()).await, [all[1], all[0]]);
    let unlisted = VoucherFilter { status: "Frozen".into(), ..VoucherFilter::default() };
    assert_eq!(ids(&world, CONNECTION, unlisted).await, [all[5]]);

    // Without another reading, by which the vendor would have called it expired.
    world.advance_minutes(3 * 24 * 60).await;
    assert_eq!(ids(&world, CONNECTION, expiring()).await, [all[0], all[3]]);
}

#[tokio::test]
async fn a_partner_and_the_holder_see_the_same_vouchers_and_uses_that_add_up() {
    let world = with_vouchers(5).await;
    let (desk, actor) = (&world.desk, &world.operator);
    let theirs = ids(
        &world,
        CONNECTION,
        VoucherFilter { customer: Some(world.uin), ..VoucherFilter::default() },
    )
    .await;
    assert!(theirs.len() >= 4);
    assert_eq!(ids(&world, OWN, VoucherFilter::default()).await, theirs);
    let by_name = VoucherFilter {
        search: world.customer().await.name.to_uppercase(),
        ..VoucherFilter::default()
    };
    assert_eq!(ids(&world, CONNECTION, by_name).await, theirs);

    let mut spent_in_all = Amount::ZERO;
    for (connection, id) in
        [CONNECTION, OWN].into_iter().flat_map(|on| theirs.iter().map(move |id| (on, id)))
    {
        let voucher = desk.usage.voucher(actor, connection, &id.to_string()).await.unwrap().voucher;
        let uses = desk.usage.voucher_uses(actor, connection, &voucher, None).await.unwrap();
        let spent = Amount::checked_sum(uses.iter().filter_map(|one| one.amount)).unwrap();
        assert_eq!(spent.checked_add(voucher.remaining.unwrap()).ok(), voucher.total);
        spent_in_all = spent_in_all.checked_add(spent).unwrap();
        if let Some(month) = uses.first().map(|one| Month::containing(one.at.unwrap())) {
            let in_month =
                uses.iter().filter(|one| Month::containing(one.at.unwrap()) == month).cloned();
            assert_eq!(
                desk.usage.voucher_uses(actor, connection, &voucher, Some(month)).await.unwrap(),
                Vec::from_iter(in_month)
            );
        }
    }
    assert!(spent_in_all.is_positive());
    assert!(matches!(desk.usage.voucher(actor, OWN, "1").await, Err(Error::NotFound(_))));
}

#[tokio::test]
async fn totals_come_twenty_customers_a_call_and_agree_with_the_balances() {
    let world = with_vouchers(45).await;
    let query = CustomerQuery { paging: Paging::WHOLE, ..CustomerQuery::default() };
    let totals =
        world.desk.usage.voucher_totals(&world.operator, CONNECTION, &query).await.unwrap();
    assert_eq!((totals.items.len(), world.calls_to("QueryVoucherAmountByUin")), (45, 3));
    let (total, balances) =
        world.desk.usage.voucher_balances(&world.operator, CONNECTION, world.uin).await.unwrap();
    assert_eq!(
        totals.items.iter().find(|(customer, _)| customer.uin == world.uin).unwrap().1,
        total
    );
    let spendable =
        balances.iter().filter(|one| one.status == "Issued").filter_map(|one| one.remaining);
    let left = Amount::checked_sum(spendable).unwrap();
    assert_eq!((left.is_positive(), Some(left)), (true, total.unwrap().remaining));
}

#[tokio::test]
async fn the_withdrawn_quota_action_is_tried_only_where_its_successor_is_unknown() {
    let world = with_vouchers(1).await;
    let (new, old) = ("QueryCustomerBillingQuota", "QueryCreditQuota");
    let read = async || world.desk.usage.billing_quota(&world.operator, OWN).await;
    let quota = read().await.unwrap();
    assert_eq!(quota.remaining, Some(world.vendor_credit().available));
    for (code, cause) in
        [("UnauthorizedOperation", Cause::NotPermitted), ("InternalError", Cause::VendorFault)]
    {
        world.sandbox.inject(new, usize::MAX, Fault::Error(code.into()));
        assert_eq!(vendor_cause(read().await), cause);
        world.sandbox.clear_faults();
    }
    assert_eq!(world.calls_to(old), 0);
    world.sandbox.set_quirks(Quirks { has_old_quota_action: true, ..Quirks::default() });
    assert_eq!((read().await.unwrap(), world.calls_to(old)), (quota, 1));
    assert_eq!(
        refused(world.desk.usage.billing_quota(&world.operator, CONNECTION).await),
        ConnectionProblem::WrongKind
    );
}
