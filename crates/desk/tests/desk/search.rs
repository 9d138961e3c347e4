use desk::{credit::CreditChange, sync::Part};
use model::Paging;

use crate::harness::*;

#[tokio::test]
async fn one_search_finds_customers_sub_resellers_and_allocations_without_the_vendor() {
    let world = World::distributor().await;
    let [second, third] = [1, 2].map(|position| world.sandbox.customers()[position].uin);
    for uin in [second, third] {
        world.sandbox.edit_customer(uin, |customer| customer.name = "Ørsted 100% Wind".into());
    }
    world.sandbox.edit_sub_reseller(world.sandbox.sub_resellers()[0].uin, |one| {
        one.name = "ØRSTED Channel".into()
    });
    world.sync(Part::Customers).await.unwrap();
    world.sandbox.remove_customer(third);
    for part in [Part::Customers, Part::SubResellers] {
        world.sync(part).await.unwrap();
    }
    let change = CreditChange { reason: "Moved from Ørsted".into(), ..world.change("-1250.5") };
    let moved = world.desk.allocate(&world.operator, CONNECTION, "a", &change).await.unwrap();
    world.allocate("b", "7").await;

    let calls = world.sandbox.calls();
    for (search, expected) in [
        ("øRSTED", [1, 1, 1, 1]),
        ("wind ørsted", [1, 1, 0, 0]),
        ("%", [1, 1, 0, 0]),
        (&moved.id.to_lowercase(), [0, 0, 0, 1]),
        (moved.request_id.as_ref().unwrap(), [0, 0, 0, 1]),
        ("$1,250.50", [0, 0, 0, 1]),
        ("nobody", [0; 4]),
    ] {
        let found = world
            .desk
            .search(&world.operator, search, None, Paging::default())
            .await
            .unwrap()
            .remove(0);
        let totals = [
            found.customers.total,
            found.former_customers.total,
            found.sub_resellers.total,
            found.allocations.total,
        ];
        assert_eq!(totals, expected, "{search}");
    }
    assert_eq!(world.desk.search(&world.operator, " ", None, Paging::default()).await.unwrap(), []);
    assert_eq!(world.sandbox.calls(), calls);
}
