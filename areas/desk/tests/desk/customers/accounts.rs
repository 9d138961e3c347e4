use std::pin::pin;

use connections::runs::Part;
use customers::{AccountStatus, CustomerProblem, CustomerQuery, Standing, Verification};
use model::Cause;
use sandbox::{Fault, Quirks};

use crate::harness::*;

async fn assert_mirror_matches_vendor(world: &World) {
    let query = CustomerQuery::default();
    let mut ours =
        world.desk.customers.customers(&world.operator, CONNECTION, &query).await.unwrap().items;
    ours.sort_by_key(|customer| customer.bound_at);
    let ours = ours.into_iter().map(|c| (c.uin, c.name, c.email, c.remark, c.credit));
    let theirs = world.sandbox.customers().into_iter();
    let theirs = theirs.map(|c| (c.uin, c.name, c.email, c.remark, Some(c.credit)));
    assert_eq!(ours.collect::<Vec<_>>(), theirs.collect::<Vec<_>>());
}

#[tokio::test]
async fn a_sync_mirrors_every_customer_despite_short_pages_a_wrong_total_and_drifting_types() {
    let world = World::with_customers(45).await;
    let quirks = Quirks { page_cap: Some(7), total: Some(0), drift: true, ..Quirks::default() };
    world.sandbox.set_quirks(quirks);
    world.sync(Part::Customers).await.unwrap();
    assert_mirror_matches_vendor(&world).await;
}

#[tokio::test]
async fn a_customer_whom_the_listing_leaves_out_is_still_mirrored() {
    let world = World::new().await;
    let unlisted = vec![world.sandbox.customers()[1].uin];
    world.sandbox.set_quirks(Quirks { unlisted, ..Quirks::default() });
    world.sync(Part::Customers).await.unwrap();
    assert_mirror_matches_vendor(&world).await;
}

#[tokio::test]
async fn a_customer_who_leaves_is_kept_as_former_and_cannot_be_changed() {
    let world = World::synced().await;
    let (desk, actor, change) = (&world.desk, &world.operator, world.change("1"));
    world.sandbox.remove_customer(world.uin);
    world.sync(Part::Customers).await.unwrap();
    assert_mirror_matches_vendor(&world).await;
    assert_eq!(world.customer().await.standing, Standing::Former);

    let calls = world.sandbox.calls();
    let allocated = desk.credit.allocate(actor, CONNECTION, "form", &change).await;
    assert_eq!(invalid(allocated), [("uin", CustomerProblem::FormerCustomer.into())]);
    let previewed = desk.credit.preview_allocation(actor, CONNECTION, &change).await;
    assert_eq!(refused(previewed), CustomerProblem::FormerCustomer);
    let edited = desk.customers.set_remark(actor, CONNECTION, world.uin, "gone").await;
    assert_eq!(refused(edited), CustomerProblem::FormerCustomer);
    assert_eq!(world.sandbox.calls(), calls);
}

#[tokio::test]
async fn a_former_customer_who_is_listed_again_is_current() {
    let world = World::synced().await;
    world.storage.execute("UPDATE customers SET left_at = 1").await;
    world.sync(Part::Customers).await.unwrap();
    assert_mirror_matches_vendor(&world).await;
}

#[tokio::test]
async fn a_key_that_may_not_read_profiles_still_syncs() {
    let world = World::new().await;
    for action in ["DescribeCustomerUin", "DescribeCustomerInfo"] {
        world.sandbox.inject(action, usize::MAX, Fault::Error("UnauthorizedOperation".into()));
    }
    world.sync(Part::Customers).await.unwrap();
    let customer = world.customer().await;
    assert_eq!(customer.credit, Some(world.vendor_credit()));
    assert!(customer.email.contains('*'), "{}", customer.email);
}

#[tokio::test]
async fn a_vendor_that_fails_part_way_leaves_the_mirror_and_the_failure_is_shown_until_it_recovers()
{
    let world = World::synced().await;
    let freshness = async || {
        world
            .desk
            .connections
            .freshness(&world.operator, CONNECTION, Part::Customers)
            .await
            .unwrap()
    };
    let before = freshness().await;
    world.sandbox.set_quirks(Quirks { page_cap: Some(1), ..Quirks::default() });
    world.sandbox.inject("QueryCustomersCredit", 1, Fault::Pass);
    world.sandbox.inject("*", usize::MAX, Fault::Status(503));
    assert_eq!(vendor_cause(world.sync(Part::Customers).await), Cause::VendorFault);
    assert_mirror_matches_vendor(&world).await;
    let after = freshness().await;
    assert_eq!((after.read_at, after.running), (before.read_at, None));
    assert_eq!(after.failure.unwrap().cause, Cause::VendorFault);

    world.sandbox.clear_faults();
    world.desk.refresh(&world.operator, CONNECTION, Part::Customers).await.unwrap();
    assert_eq!(freshness().await.failure, None);
}

#[tokio::test]
async fn a_slow_sync_undoes_neither_an_allocation_nor_an_edit_made_while_it_ran() {
    for (part, action) in
        [(Part::Customers, "QueryCustomersCredit"), (Part::Credit, "QueryDirectCustomersCredit")]
    {
        let world = World::synced().await;
        let mut slow_sync = pin!(world.sync(part));
        world.run_until_called(action, slow_sync.as_mut()).await;
        world.allocate("form", "100").await;
        world
            .desk
            .customers
            .set_remark(&world.operator, CONNECTION, world.uin, "newer")
            .await
            .unwrap();
        slow_sync.await.unwrap();
        let customer = world.customer().await;
        assert_eq!((customer.credit.unwrap().total, &*customer.remark), (usd("10100"), "newer"));
    }
}

#[tokio::test]
async fn looking_at_a_customer_reads_them_afresh_at_most_once_a_minute() {
    let world = World::synced().await;
    let (desk, actor, uin) = (&world.desk, &world.operator, world.uin);
    desk.credit.check_customer(actor, CONNECTION, uin).await.unwrap();
    let checked = world.customer().await;
    assert_eq!(checked.verification, Some(Verification::Company));
    assert_eq!(checked.account_status, Some(AccountStatus::Normal));

    world.sandbox.edit_customer(uin, |customer| {
        (customer.credit, customer.verified) = (credit("10", "-1"), false);
    });
    desk.credit.check_customer_if_stale(actor, CONNECTION, uin).await.unwrap();
    assert_eq!(world.customer().await, checked);
    world.advance_minutes(1).await;
    desk.credit.check_customer_if_stale(actor, CONNECTION, uin).await.unwrap();
    let checked = world.customer().await;
    assert_eq!(checked.standing, Standing::InArrears);
    assert_eq!(checked.verification, Some(Verification::NotVerified));
}
