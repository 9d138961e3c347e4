//! A list that comes short ends nobody.

use desk::{
    customers::{CustomerQuery, Standing},
    sync::Part,
};
use model::{Cause, Tier};
use sandbox::{Fault, Quirks};

use crate::harness::*;

const LISTS: [&str; 2] = ["QueryCustomersCredit", "DescribeCustomerUin"];

async fn current_customers(world: &World) -> i64 {
    world
        .desk
        .customers(&world.operator, CONNECTION, &CustomerQuery::default())
        .await
        .unwrap()
        .total
}

#[tokio::test]
async fn lists_that_give_none_or_half_of_the_customers_end_none() {
    let world = World::synced_with(10).await;
    world.sandbox.set_quirks(Quirks { page_cap: Some(5), ..Quirks::default() });
    for whole_pages in [0, 1] {
        for list in LISTS {
            world.sandbox.inject(list, whole_pages, Fault::Pass);
            world.sandbox.inject(list, 1, Fault::Empty);
        }
        world.sync(Part::Customers).await.unwrap();
        assert_eq!(current_customers(&world).await, 10);
    }
    world.sandbox.inject("*", usize::MAX, Fault::Empty);
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(current_customers(&world).await, 10);
}

#[tokio::test]
async fn only_the_one_whom_the_vendor_disowns_leaves_and_only_once_it_has_answered() {
    let world = World::synced_with(10).await;
    world.sandbox.remove_customer(world.uin);
    world.sandbox.inject("QueryCreditByUinList", usize::MAX, Fault::Status(503));
    assert_eq!(vendor_cause(world.sync(Part::Customers).await), Cause::VendorFault);
    assert_eq!(current_customers(&world).await, 10);

    world.sandbox.clear_faults();
    LISTS.iter().for_each(|list| world.sandbox.inject(list, 1, Fault::Empty));
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(
        (current_customers(&world).await, world.customer().await.standing),
        (9, Standing::Former)
    );
}

#[tokio::test]
async fn a_key_that_may_not_ask_by_uin_still_learns_who_has_left() {
    let world = World::synced().await;
    world.sandbox.remove_customer(world.uin);
    let denied = Fault::Error("AuthFailure.UnauthorizedOperation".into());
    world.sandbox.inject("QueryCreditByUinList", usize::MAX, denied);
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(world.customer().await.standing, Standing::Former);
}

#[tokio::test]
async fn sub_resellers_outlast_empty_replies() {
    let world = World::distributor().await;
    world.sandbox.inject("QuerySubAgentsDetailV2", usize::MAX, Fault::Empty);
    world.sync(Part::SubResellers).await.unwrap();
    for one in world.sandbox.sub_resellers() {
        let account = world.desk.account(&world.operator, CONNECTION, Tier::SubReseller, one.uin);
        assert!(!account.await.unwrap().is_former);
    }
}

#[tokio::test]
async fn vouchers_outlast_an_empty_list() {
    let world = World::synced().await;
    let stored = || world.storage.count("SELECT COUNT(*) FROM vouchers");
    world.sync(Part::Vouchers).await.unwrap();
    let before = stored().await;
    assert!(before > 0);
    world.sandbox.inject("DescribeCustomerVoucherList", 1, Fault::Empty);
    world.sync(Part::Vouchers).await.unwrap();
    world.sandbox.inject("DescribeCustomerVoucherList", usize::MAX, Fault::Empty);
    assert_eq!(vendor_cause(world.sync(Part::Vouchers).await), Cause::UnreadableReply);
    assert_eq!(stored().await, before);
}

#[tokio::test]
async fn a_history_outlasts_an_empty_reply() {
    let world = World::synced().await;
    let read = async || {
        world.advance_minutes(1).await;
        world.desk.check_customer(&world.operator, CONNECTION, world.uin).await.unwrap();
        world.storage.count("SELECT COUNT(*) FROM credit_history").await
    };
    let before = read().await;
    world.sandbox.inject("QueryCreditAllocationHistory", 1, Fault::Empty);
    assert!(before > 0 && read().await == before);
}
