use access::Actor;
use connections::runs::Part;
use desk::{Desk, Settings};
use futures::future::join_all;

use crate::harness::*;

#[tokio::test]
async fn a_reopened_database_keeps_its_mirror_keys_and_allocations() {
    let world = World::synced().await;
    let allocation = world.allocate("form", "100").await;
    let (customer, settings, change) =
        (world.customer().await, world.settings(), world.change("100"));
    drop(world.desk);

    let (desk, actor) = (Desk::open(settings).await.unwrap(), &world.operator);
    assert_eq!(desk.customers.customer(actor, CONNECTION, world.uin).await.unwrap(), customer);
    assert_eq!(desk.credit.allocate(actor, CONNECTION, "form", &change).await.unwrap(), allocation);
    desk.sync(actor, CONNECTION, Part::Credit).await.unwrap();
}

#[tokio::test]
async fn several_commands_can_create_one_database_at_once() {
    let storage = Storage::new().await;
    for desk in join_all((0..4).map(|_| Desk::open(storage.settings()))).await {
        assert!(desk.unwrap().is_ready().await);
    }
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused() {
    let world = World::new().await;
    world.storage.execute("INSERT INTO schema_versions (version) VALUES (999)").await;
    let error = Desk::open(world.settings()).await.err().unwrap();
    assert!(error.to_string().contains("newer"), "{error}");
}

#[tokio::test]
async fn the_data_folder_may_have_any_name() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("财务 100% #1?");
    let desk = Desk::open(Settings::new(folder.clone())).await.unwrap();
    assert_eq!(desk.access.users(&Actor::command_line("operator")).await.unwrap(), []);
    assert!(folder.join("desk.db").exists());
}
