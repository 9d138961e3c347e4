//! A list that comes short ends nobody.

use billing::invoices::Obstacle;
use connections::runs::Part;
use customers::Standing;
use model::{Cause, Tier};
use sandbox::{Fault, Quirks};

use crate::harness::*;

const LISTS: [&str; 2] = ["QueryCustomersCredit", "DescribeCustomerUin"];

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
        assert_eq!(world.current_customers().await, 10);
    }
    world.sandbox.inject("*", usize::MAX, Fault::Empty);
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(world.current_customers().await, 10);
}

#[tokio::test]
async fn only_the_one_whom_the_vendor_disowns_leaves_and_only_once_it_has_answered() {
    let world = World::synced_with(10).await;
    world.sandbox.remove_customer(world.uin);
    world.sandbox.inject("QueryCreditByUinList", usize::MAX, Fault::Status(503));
    assert_eq!(vendor_cause(world.sync(Part::Customers).await), Cause::VendorFault);
    assert_eq!(world.current_customers().await, 10);

    world.sandbox.clear_faults();
    LISTS.iter().for_each(|list| world.sandbox.inject(list, 1, Fault::Empty));
    world.sync(Part::Customers).await.unwrap();
    assert_eq!(
        (world.current_customers().await, world.customer().await.standing),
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
        let account =
            world.desk.customers.account(&world.operator, CONNECTION, Tier::SubReseller, one.uin);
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
        world.desk.credit.check_customer(&world.operator, CONNECTION, world.uin).await.unwrap();
        world.storage.count("SELECT COUNT(*) FROM credit_history").await
    };
    let before = read().await;
    world.sandbox.inject("QueryCreditAllocationHistory", 1, Fault::Empty);
    assert!(before > 0 && read().await == before);
}

#[tokio::test]
async fn a_first_list_that_comes_short_keeps_the_month_from_counting_as_closed() {
    let world = World::new().await;
    let missing = async || {
        let hindrances = world.checklist(month(10)).await.hindrances;
        let found = hindrances.into_iter().find(|one| one.obstacle == Obstacle::CustomersMissing);
        found.map(|one| one.count)
    };
    let read_short = async || {
        LISTS.iter().for_each(|list| world.sandbox.inject(list, 1, Fault::Empty));
        world.sync(Part::Customers).await.unwrap();
    };
    read_short().await;
    assert_eq!(missing().await, Some(3));
    world.advance_minutes(61).await;
    assert_eq!(missing().await, Some(3));
    // Lists that go on agreeing are believed over a count that may be stale.
    read_short().await;
    assert_eq!(missing().await, None);
    world.sync(Part::Customers).await.unwrap();
    assert_eq!((missing().await, world.current_customers().await), (None, 3));
}
