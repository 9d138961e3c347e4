use access::audit::AuditFilter;
use connections::runs::Part;
use credit::allocations::CreditChange;
use customers::CustomerQuery;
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
    let moved =
        world.desk.credit.allocate(&world.operator, CONNECTION, "a", &change).await.unwrap();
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

#[tokio::test]
async fn customers_are_found_as_people_type_them_and_sorted_as_they_expect() {
    let world = World::new().await;
    for (customer, name) in
        world.sandbox.customers().iter().zip(["Zeta", "Việt Đức", "北海（深圳）"])
    {
        world.sandbox.edit_customer(customer.uin, |customer| customer.name = name.into());
    }
    world.sync(Part::Customers).await.unwrap();
    let names = async |search: &str, descending| {
        let query = CustomerQuery { search: search.into(), descending, ..CustomerQuery::default() };
        let found =
            world.desk.customers.customers(&world.operator, CONNECTION, &query).await.unwrap();
        Vec::from_iter(found.items.into_iter().map(|customer| customer.name))
    };
    assert_eq!(names("", false).await, ["北海（深圳）", "Việt Đức", "Zeta"]);
    assert_eq!(names("holdings", false).await, [""; 0]);
    world.set_details(|typed| typed.legal_name = "Omega Holdings Pte. Ltd.".into()).await;
    let wide = world.uin.to_string().replace('0', "０");
    for (search, name) in [
        ("Viet Duc", "Việt Đức"),
        ("(深圳)", "北海（深圳）"),
        (&wide, "Zeta"),
        (&format!("UIN {}", world.uin), "Zeta"),
        ("holdings", "Zeta"),
    ] {
        // One is answered from memory, and the other by the database.
        assert_eq!(
            [names(search, false).await, names(search, true).await],
            [[name]; 2],
            "{search}"
        );
    }
}

#[tokio::test]
async fn the_audit_log_is_searched_by_amount() {
    let world = World::synced().await;
    world.allocate("b", "7").await;
    let moved = world.allocate("a", "1879.5").await;
    let filter = AuditFilter { search: "1,879.50".into(), ..AuditFilter::default() };
    let found = world.desk.access.audit_log(&world.operator, filter).await.unwrap().items;
    let ids = Vec::from_iter(found.into_iter().filter_map(|one| one.entry.allocation_id));
    assert_eq!(ids, [moved.id.as_str(); 2]);
}

#[tokio::test]
async fn an_invoice_is_found_without_its_letters_or_zeros() {
    let world = crate::desk::furnished::furnished().await;
    for (search, expected) in [
        ("1", &["INV-2026-00001", "CN-2026-00001"][..]),
        ("inv 1", &["INV-2026-00001"]),
        ("ｃｎ－２０２６－００００１", &["CN-2026-00001"]),
        ("#2", &["INV-2026-00002", "CN-2026-00002"]),
        ("4812", &[]),
        ("street 1", &[]),
    ] {
        let found = world.desk.billing.find_invoices(&world.operator, search).await.unwrap();
        assert_eq!(Vec::from_iter(found.iter().map(|one| &one.number)), expected, "{search}");
    }
}
