use connections::runs::Part;
use credit::allocations::HistoryItem;
use model::Paging;
use sandbox::Quirks;

use crate::harness::*;

async fn world_without_history() -> World {
    let world = World::synced().await;
    world.sandbox.edit_customer(world.uin, |customer| customer.history.clear());
    world
}

/// The count of all items, and who moved how much on one page.
async fn history(world: &World, paging: Paging) -> (i64, Vec<String>) {
    let page = world.history(paging).await;
    let describe = |item: &HistoryItem| match item {
        HistoryItem::Ours(ours) => format!("{} {}", ours.requester, ours.amount),
        HistoryItem::Console(theirs) => format!("console {}", theirs.amount),
    };
    (page.total, page.items.iter().map(describe).collect())
}

#[tokio::test]
async fn our_allocations_appear_once_among_the_consoles_newest_first() {
    let world = world_without_history().await;
    world.sandbox.allocate_in_console(world.uin, usd("1"), "");
    world.advance_minutes(1).await;
    world.allocate("form", "2").await;
    world.advance_minutes(1).await;
    world.sandbox.allocate_in_console(world.uin, usd("-3"), "");
    world.sync(Part::Histories).await.unwrap();

    let (total, items) = history(&world, Paging::default()).await;
    assert_eq!(items, ["console -3.00", "operator 2.00", "console 1.00"]);
    assert_eq!(total, 3);
    assert_eq!(history(&world, Paging::new(2, 2)).await, (3, vec!["console 1.00".into()]));
}

#[tokio::test]
async fn a_console_change_that_copies_our_remark_is_still_shown() {
    let world = world_without_history().await;
    let ours = world.allocate("form", "2").await;
    world.advance_minutes(1).await;
    world.sandbox.allocate_in_console(world.uin, usd("2"), &ours.id);
    world.sync(Part::Histories).await.unwrap();
    assert_eq!(history(&world, Paging::default()).await.1, ["console 2.00", "operator 2.00"]);
}

#[tokio::test]
async fn changes_within_one_second_keep_their_order() {
    let world = world_without_history().await;
    for amount in ["1", "2", "3"] {
        world.sandbox.allocate_in_console(world.uin, usd(amount), "");
        world.advance_minutes(1).await;
    }
    world.sandbox.edit_customer(world.uin, |customer| {
        customer.history[2].at = customer.history[1].at;
    });
    world.sandbox.set_quirks(Quirks { page_cap: Some(2), ..Quirks::default() });
    world.sync(Part::Histories).await.unwrap();
    let (_, items) = history(&world, Paging::default()).await;
    assert_eq!(items, ["console 3.00", "console 2.00", "console 1.00"]);
}

#[tokio::test]
async fn a_history_is_read_again_only_when_total_credit_has_moved() {
    let world = world_without_history().await;
    world.sync(Part::Histories).await.unwrap();
    let calls = world.calls_to("QueryCreditAllocationHistory");
    world.sync(Part::Histories).await.unwrap();
    assert_eq!(world.calls_to("QueryCreditAllocationHistory"), calls);

    world.sandbox.allocate_in_console(world.uin, usd("1"), "");
    world.sync(Part::Credit).await.unwrap();
    world.sync(Part::Histories).await.unwrap();
    assert_eq!(history(&world, Paging::default()).await.1, ["console 1.00"]);
}

#[tokio::test]
async fn a_history_first_read_while_credit_was_unknown_is_still_kept_fresh() {
    let world = world_without_history().await;
    world.storage.execute("UPDATE customers SET credit_total = NULL").await;
    world.sync(Part::Histories).await.unwrap();
    world.sandbox.allocate_in_console(world.uin, usd("1"), "");
    world.sync(Part::Credit).await.unwrap();
    world.sync(Part::Histories).await.unwrap();
    assert_eq!(history(&world, Paging::default()).await.1, ["console 1.00"]);
}
