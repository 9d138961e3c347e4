use connections::runs::Part;
use credit::allocations::State;
use customers::CustomerQuery;
use model::{Money, Month, Paging, Role};
use usage::bills::Dimension;

use crate::harness::*;

#[tokio::test]
async fn a_clerk_signs_in_finds_a_customer_moves_credit_edits_a_remark_and_reads_the_bill() {
    let world = World::new().await;
    let (desk, uin, month) = (&world.desk, world.uin, Month::containing(world.clock.now()));
    for part in [Part::Customers, Part::Credit, Part::Histories, Part::Bills(month)] {
        world.sync(part).await.unwrap();
        let freshness =
            desk.connections.freshness(&world.operator, CONNECTION, part).await.unwrap();
        assert!(freshness.read_at.is_some(), "{part}");
    }
    world.actor(Role::Finance).await;
    let clerk = world.sign_in("finance", PASSWORD).await.unwrap();
    let before = world.sandbox.customer(uin).unwrap();

    let query = CustomerQuery { search: before.name.clone(), ..CustomerQuery::default() };
    let found = desk.customers.customers(&clerk, CONNECTION, &query).await.unwrap();
    assert_eq!((found.total, found.items[0].credit), (1, Some(before.credit)));
    desk.credit.check_customer(&clerk, CONNECTION, uin).await.unwrap();

    let change = world.change("1,000.50");
    let preview = desk.credit.preview_allocation(&clerk, CONNECTION, &change).await.unwrap();
    let allocation = desk.credit.allocate(&clerk, CONNECTION, "form", &change).await.unwrap();
    assert_eq!(allocation.state, State::Applied);
    assert_eq!(world.vendor_credit().total, usd("11000.50"));
    assert_eq!(preview.after, Some(world.vendor_credit()));
    let history = desk
        .credit
        .credit_history(&clerk, CONNECTION, model::Tier::Customer, uin, Paging::default())
        .await
        .unwrap();
    assert_eq!(history.items.len(), before.history.len() + 1);

    desk.customers.set_remark(&clerk, CONNECTION, uin, "月结30天").await.unwrap();
    assert_eq!(world.sandbox.customer(uin).unwrap().remark, "月结30天");
    assert_eq!(desk.connections.recent_activity(&clerk, CONNECTION).await.unwrap().len(), 2);

    for by in [Dimension::Customer, Dimension::Product] {
        let bill = desk.usage.bill_summary(&clerk, CONNECTION, month, Some(uin), by).await.unwrap();
        assert_eq!(bill.totals(), [Money::usd(world.sandbox.bill_total(uin, month))]);
    }
    let lines = world.lines_where(month, &Some(uin).into()).await;
    assert!(!lines.is_empty());
}
