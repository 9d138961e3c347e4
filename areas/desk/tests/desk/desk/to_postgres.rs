use std::fs;

use credit::allocations::State;
use desk::{Desk, Settings, backups::UnreadableSecrets};
use model::Role;
use platform::Outage;
use sandbox::Fault;
use sqlx::{AnyConnection, Connection};

use crate::{
    desk::{
        backups::{assert_log_intact, back_up, copy_master_key},
        furnished::furnished,
    },
    harness::*,
};

async fn on_sqlite(world: World) -> World {
    let (storage, path) = (Storage::sqlite(), back_up(&world).await);
    copy_master_key(&world.storage, &storage);
    let desk = Desk::open(Settings {
        database_url: None,
        data_dir: storage.data_dir().into(),
        ..world.settings()
    });
    let desk = desk.await.unwrap();
    desk.restore(&world.operator, &path, UnreadableSecrets::Refuse).await.unwrap();
    World { desk, storage, ..world }
}

/// With the world's data folder.
async fn desk_on(target: &Storage, world: &World) -> Desk {
    let database_url = target.settings().database_url;
    Desk::open(Settings { database_url, ..world.settings() }).await.unwrap()
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn every_row_arrives_and_ids_go_on() {
    let target = Storage::postgres().await;
    let world = on_sqlite(furnished().await).await;
    let gone = world.user("gone", Role::Viewer).await.user_id();
    world.storage.execute("DELETE FROM users WHERE name = 'gone'").await;
    let (mut before, desk) = (world.storage.tables().await, desk_on(&target, &world).await);

    let copied = desk.copy_from_sqlite(&world.operator).await.unwrap();
    assert_eq!(
        (copied.contents.rows, copied.aftermath),
        (before.values().map(Vec::len).sum(), None)
    );
    assert_eq!(world.storage.tables().await, before);
    let mut after = target.tables().await;
    after.get_mut("audit_entries").unwrap().retain(|entry| entry["action"] != "copied_to_postgres");
    for tables in [&mut before, &mut after] {
        tables.remove("audit_chain");
    }
    assert_eq!(after, before);
    assert_log_intact(&desk).await;
    assert!(World { desk, ..world }.user("next", Role::Viewer).await.user_id() > gone);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn only_the_first_copy_sends_what_was_queued() {
    let (first, second) = (Storage::postgres().await, Storage::postgres().await);
    let world = on_sqlite(World::synced().await).await;
    world.sandbox.inject(ALLOCATE, 1, Fault::Error("AuthFailure.SecretIdNotFound".into()));
    let queued = world.allocate("form", "100").await;
    assert_eq!(queued.state, State::Queued);
    let desks = [desk_on(&first, &world).await, desk_on(&second, &world).await];
    for desk in &desks {
        desk.copy_from_sqlite(&world.operator).await.unwrap();
    }

    world.advance_minutes(1).await;
    let still_running = world.desk.credit.work_on_allocations().await.unwrap_err();
    let restarted = Desk::open(world.settings()).await.err().unwrap();
    assert_eq!([still_running.outage(), restarted.outage()], [Some(Outage::DatabaseRetired); 2]);
    assert!(!world.desk.is_ready().await);
    for desk in &desks {
        desk.credit.work_on_allocations().await.unwrap();
        let seen = desk.credit.allocation(&world.operator, CONNECTION, &queued.id).await.unwrap();
        assert_eq!(seen.state, State::Applied);
    }
    assert_eq!(world.vendor_credit().total, usd("10100"));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_copy_that_is_refused_leaves_both_as_they_were() {
    let (taken, empty) = (World::new().await, Storage::postgres().await);
    let (world, before) = (on_sqlite(World::new().await).await, taken.storage.tables().await);
    let refusal =
        async |desk: &Desk| desk.copy_from_sqlite(&world.operator).await.unwrap_err().to_string();
    assert!(refusal(&desk_on(&taken.storage, &world).await).await.contains("not empty"));
    assert!(refusal(&taken.desk).await.contains("there is no desk.db"));
    assert!(refusal(&world.desk).await.contains("postgres://"));
    fs::remove_file(world.storage.data_dir().join("master.key")).unwrap();
    assert!(refusal(&desk_on(&empty, &world).await).await.contains("master.key is missing"));

    assert_eq!(taken.storage.tables().await, before);
    assert!(empty.tables().await.values().all(Vec::is_empty));
    assert!(world.desk.is_ready().await);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_long_restore_is_not_taken_for_a_stalled_node() {
    let world = World::new().await;
    assert!(world.storage.is_postgres());
    let path = back_up(&world).await;
    let mut other = AnyConnection::connect(&world.storage.url()).await.unwrap();
    sqlx::raw_sql("BEGIN; LOCK TABLE vouchers").execute(&mut other).await.unwrap();
    // Saving what it replaces now outlasts the ten seconds that a stalled node is given.
    let hold_up = sqlx::raw_sql("SELECT 1 FROM pg_sleep(12); COMMIT").execute(&mut other);
    let restore = world.desk.restore(&world.operator, &path, UnreadableSecrets::Refuse);
    let (held_up, restored) = tokio::join!(hold_up, restore);
    held_up.unwrap();
    assert!(restored.unwrap().replaced.is_some());
}
