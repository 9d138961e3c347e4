use std::{fs, path::PathBuf};

use access::audit::{Action, Topic};
use connections::{TypedKeys, runs::Part};
use desk::{Desk, Settings};
use model::{Cause, Problem};
use platform::Outage;
use workflow::alerts::Medium;

use crate::{
    desk::{
        backups::{assert_log_intact, back_up, copy_master_key, restore},
        furnished::furnished,
    },
    harness::*,
    workflow::channels::{SECRET, mail_server, webhook},
};

const HOOK: &str = "https://hooks.example/x";

fn key_file(world: &World) -> PathBuf {
    world.storage.data_dir().join("master.key")
}

fn keys(world: &World) -> Vec<String> {
    fs::read_to_string(key_file(world)).unwrap().lines().map(str::to_owned).collect()
}

/// The key's id of every sealed value, found by its shape wherever it stands.
async fn key_ids(world: &World) -> Vec<String> {
    let all = serde_json::to_string(&world.storage.tables().await).unwrap();
    let words = all.split(|c: char| !c.is_ascii_hexdigit() && c != ':');
    let parts = words.map(|word| Vec::from_iter(word.split(':')));
    parts
        .filter(|parts| parts.len() == 3 && parts[1].len() == 48)
        .map(|parts| parts[0].to_owned())
        .collect()
}

#[tokio::test]
async fn after_a_rotation_the_new_key_alone_opens_everything_and_the_old_one_nothing() {
    let world = furnished().await;
    let (running, actor) = (world.second_desk().await, &world.operator);
    let anchor = running.access.verify_audit_log(actor, None).await.unwrap().unwrap().last;
    let count = key_ids(&world).await.len();

    let rotated = world.desk.access.rotate_master_key(actor).await.unwrap();
    assert_eq!((rotated.resealed, rotated.unreadable), (count, vec![]));
    assert_eq!(key_ids(&world).await, vec![rotated.key_id; count]);
    assert_eq!(world.audited(Topic::Installation).await, [Action::MasterKeyRotated]);

    let [old, new] = &keys(&world)[..] else { panic!("not two keys") };
    fs::write(key_file(&world), old).unwrap();
    assert_eq!(
        running.check_master_key().await.unwrap_err().outage(),
        Some(Outage::MasterKeyWrong)
    );
    fs::write(key_file(&world), new).unwrap();
    running.sync(actor, CONNECTION, Part::Credit).await.unwrap();
    running.access.verify_audit_log(actor, anchor.as_ref()).await.unwrap().unwrap();
    assert_eq!(running.access.rotate_master_key(actor).await.unwrap().resealed, count);
}

#[tokio::test]
async fn a_rotation_that_stops_half_way_loses_nothing_and_can_be_run_again() {
    let world = World::new().await;
    let before = world.storage.tables().await;
    // Its audit entry is its last write.
    world.storage.execute("ALTER TABLE audit_entries RENAME TO mislaid").await;
    assert_failed_on(world.desk.access.rotate_master_key(&world.operator).await, "audit_entries");
    world.storage.execute("ALTER TABLE mislaid RENAME TO audit_entries").await;
    assert_eq!((world.storage.tables().await, keys(&world).len()), (before, 2));
    world.sync(Part::Customers).await.unwrap();

    assert_eq!(world.desk.access.rotate_master_key(&world.operator).await.unwrap().resealed, 2);
    assert_eq!(keys(&world).len(), 2);
    assert_log_intact(&world.desk).await;
}

#[tokio::test]
async fn with_a_prepared_key_another_node_works_at_every_step() {
    let (world, folder) = (World::new().await, Storage::sqlite());
    copy_master_key(&world.storage, &folder);
    if !world.storage.is_postgres() {
        let [shared, link] = [&world.storage, &folder].map(|one| one.data_dir().join("desk.db"));
        std::os::unix::fs::symlink(shared, link).unwrap();
    }
    let settings = Settings { data_dir: folder.data_dir().to_owned(), ..world.settings() };
    let (node, actor) = (Desk::open(settings).await.unwrap(), &world.operator);
    let vendor_keys = typed(world.sandbox.partner_keys());
    let each_reads_what_the_other_stores = async || {
        for (writer, reader) in [(&world.desk, &node), (&node, &world.desk)] {
            writer.connections.replace_keys(actor, CONNECTION, &vendor_keys, writer).await.unwrap();
            reader.sync(actor, CONNECTION, Part::Customers).await.unwrap();
        }
    };

    let next = world.desk.access.prepare_master_key(actor).await.unwrap();
    each_reads_what_the_other_stores().await;
    copy_master_key(&world.storage, &folder);
    each_reads_what_the_other_stores().await;
    world.desk.access.rotate_master_key(actor).await.unwrap();
    each_reads_what_the_other_stores().await;
    assert_eq!(key_ids(&world).await, [&*next; 2]);
    assert_log_intact(&node).await;
}

#[tokio::test]
async fn a_backup_from_before_a_rotation_is_restored_under_the_new_key() {
    let world = World::new().await;
    let path = back_up(&world).await;
    let new = world.desk.access.rotate_master_key(&world.operator).await.unwrap().key_id;
    restore(&world, &path).await.unwrap();
    assert_eq!(key_ids(&world).await, [&*new; 2]);
    assert_log_intact(&world.desk).await;
}

#[tokio::test]
async fn no_secret_is_stored_and_no_key_is_made_while_the_master_key_is_missing_or_wrong() {
    let world = World::new().await;
    let (desk, actor, before) = (&world.desk, &world.operator, world.storage.tables().await);
    let vendor_keys = typed(world.sandbox.partner_keys());
    fs::remove_file(key_file(&world)).unwrap();
    for (content, outage) in
        [(None, Outage::MasterKeyMissing), (Some("22".repeat(32)), Outage::MasterKeyWrong)]
    {
        if let Some(content) = &content {
            fs::write(key_file(&world), content).unwrap();
        }
        for outcome in [
            desk.check_master_key().await,
            desk.connections.add_connection(actor, world.new_connection("other")).await.map(drop),
            desk.connections.replace_keys(actor, CONNECTION, &vendor_keys, desk).await,
            desk.access.hold_secret(&"typed".into(), "a form").await.map(drop),
            desk.workflow
                .add_channel(actor, Medium::Webhook, &webhook(HOOK, SECRET))
                .await
                .map(drop),
            desk.workflow.set_mail_server(actor, &mail_server(25)).await,
            desk.access.prepare_master_key(actor).await.map(drop),
            desk.access.rotate_master_key(actor).await.map(drop),
        ] {
            assert_eq!(outcome.unwrap_err().outage(), Some(outage));
        }
        assert_eq!(fs::read_to_string(key_file(&world)).ok(), content);
    }
    assert_eq!(world.storage.tables().await, before);
}

#[tokio::test]
async fn a_lost_key_is_replaced_only_on_request_and_still_counts_if_it_turns_up() {
    let world = World::new().await;
    let (desk, actor, lost) = (&world.desk, &world.operator, keys(&world).remove(0));
    assert_failed_on(desk.access.replace_lost_master_key(actor).await, "no master key is lost");
    fs::write(key_file(&world), &lost[1..]).unwrap();
    let damaged = desk.access.replace_lost_master_key(actor).await.unwrap_err();
    assert_eq!(damaged.to_string(), "master.key is damaged");

    fs::remove_file(key_file(&world)).unwrap();
    assert_eq!(desk.access.replace_lost_master_key(actor).await.unwrap(), ["connection/1"]);
    assert_eq!(vendor_cause(world.sync(Part::Customers).await), Cause::KeyUnreadable);
    assert_eq!(desk.access.rotate_master_key(actor).await.unwrap().unreadable, ["connection/1"]);
    assert_log_intact(desk).await;

    fs::write(key_file(&world), format!("{lost}\n{}", keys(&world).join("\n"))).unwrap();
    world.sync(Part::Customers).await.unwrap();
}

#[tokio::test]
async fn a_vendor_key_is_never_replaced_by_a_blank() {
    let world = World::new().await;
    let replaced = world
        .desk
        .connections
        .replace_keys(&world.operator, CONNECTION, &TypedKeys::default(), &world.desk)
        .await;
    assert_eq!(invalid(replaced), [("key_id", Problem::Required), ("secret", Problem::Required)]);
}
