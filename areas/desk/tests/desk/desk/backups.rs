use std::{
    fs,
    fs::File,
    io::{Read, Write},
    path::{Path, PathBuf},
};

use access::audit::{Action, Topic};
use connections::runs::Part;
use desk::{
    Desk, Settings,
    backups::{Restored, UnreadableSecrets},
};
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use model::Role;
use platform::Error;

use crate::{desk::furnished::furnished, harness::*};

/// What a restore changes on purpose. `restored_work` has the tests of that.
const CHANGED_BY_RESTORING: [&str; 13] = [
    "alerts",
    "allocations",
    "approvals",
    "audit_chain",
    "audit_entries",
    "nodes",
    "outbox",
    "password_links",
    "sessions",
    "settings",
    "setup_links",
    "sign_ups",
    "invoice_mail",
];

pub async fn back_up(world: &World) -> PathBuf {
    let path = world.storage.data_dir().join("desk.backup");
    world.desk.back_up(&world.operator, &path).await.unwrap();
    path
}

pub async fn restore(world: &World, path: &Path) -> platform::Result<Restored> {
    world.desk.restore(&world.operator, path, UnreadableSecrets::Refuse).await
}

pub fn text_of(backup: &Path) -> String {
    let mut text = String::new();
    GzDecoder::new(File::open(backup).unwrap()).read_to_string(&mut text).unwrap();
    text
}

pub fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

pub fn copy_master_key(from: &Storage, to: &Storage) {
    fs::copy(from.data_dir().join("master.key"), to.data_dir().join("master.key")).unwrap();
}

pub async fn assert_log_intact(desk: &Desk) {
    let operator = access::Actor::command_line("operator");
    desk.access.verify_audit_log(&operator, None).await.unwrap().unwrap();
}

#[track_caller]
pub fn assert_restored(before: &Tables, after: &Tables) {
    for (table, rows) in before {
        if !CHANGED_BY_RESTORING.contains(&table.as_str()) {
            assert_eq!(rows, &after[table], "{table}");
        } else if ["nodes", "password_links", "sessions", "setup_links"].contains(&table.as_str()) {
            assert_eq!(after[table].len(), 0, "{table}");
        } else {
            assert!(after[table].len() >= rows.len(), "{table}");
        }
    }
}

#[tokio::test]
async fn a_backup_brings_every_table_to_another_machine_and_into_sqlite() {
    let world = furnished().await;
    let (before, path) = (world.storage.tables().await, back_up(&world).await);
    assert_eq!(world.storage.tables().await, before);
    let master_key = fs::read_to_string(world.storage.data_dir().join("master.key")).unwrap();
    for secret in [master_key.trim(), &world.sandbox.partner_keys().secret, "mail-password"] {
        assert!(!text_of(&path).contains(secret));
    }

    for storage in [Storage::new().await, Storage::sqlite()] {
        copy_master_key(&world.storage, &storage);
        let settings = Settings { clock: world.clock.clone(), ..storage.settings() };
        let desk = Desk::open(settings).await.unwrap();
        let restored =
            desk.restore(&world.operator, &path, UnreadableSecrets::Refuse).await.unwrap();
        let rows = before.values().map(Vec::len).sum();
        assert_eq!((restored.contents.rows, restored.replaced), (rows, None));
        assert_restored(&before, &storage.tables().await);
        assert_log_intact(&desk).await;
        desk.sync(&world.operator, CONNECTION, Part::Bills(month(9))).await.unwrap();
    }
}

#[tokio::test]
async fn what_a_restore_replaces_can_be_restored_in_turn() {
    let world = World::synced().await;
    let (running, path) = (world.second_desk().await, back_up(&world).await);
    let later = world.actor(Role::Viewer).await;
    assert_eq!(running.access.users(&world.operator).await.unwrap().len(), 1);
    world
        .storage
        .execute("CREATE TABLE not_ours (n BIGINT); INSERT INTO not_ours VALUES (7)")
        .await;

    let replaced = restore(&world, &path).await.unwrap().replaced.unwrap();
    assert_eq!(running.access.users(&world.operator).await.unwrap(), []);
    assert_eq!(world.audited(Topic::Installation).await, [Action::Restored]);
    assert_eq!(world.storage.tables().await["not_ours"].len(), 1);
    assert!(world.actor(Role::Finance).await.user_id() > later.user_id(), "no id is used twice");

    restore(&world, &replaced).await.unwrap();
    assert_eq!(running.access.users(&world.operator).await.unwrap()[0].name, "viewer");
    assert_log_intact(&running).await;
}

#[tokio::test]
async fn a_backup_taken_during_writes_is_of_one_moment() {
    let world = World::synced().await;
    let (desk, actor) = (&world.second_desk().await, &world.operator);
    let write = async {
        for key in 0..usize::MAX {
            desk.billing
                .change_business(actor, |typed| typed.name = key.to_string())
                .await
                .unwrap();
        }
    };
    let path = tokio::select! {
        path = back_up(&world) => path,
        () = write => unreachable!(),
    };
    restore(&world, &path).await.unwrap();
    // The end of the chain is in one table, and its entries are in another.
    assert_log_intact(&world.desk).await;
    let last_name = world.audit(Topic::Business).await.pop().and_then(|entry| entry.new_value);
    let name = desk.billing.business(actor).await.unwrap().name;
    assert_eq!(name.map(|name| format!(r#"{{"name":"{name}"}}"#)), last_name);
}

#[tokio::test]
async fn a_bad_backup_is_refused_and_changes_nothing() {
    let world = World::synced().await;
    let path = back_up(&world).await;
    let (bytes, text) = (fs::read(&path).unwrap(), text_of(&path));
    let edited = |from: &str, to: &str| {
        assert!(text.contains(from), "{from}");
        gzipped(&text.replace(from, to))
    };
    let flipped = |index: usize| {
        let mut bytes = bytes.clone();
        bytes[index] ^= 1;
        bytes
    };
    // Now and then a flipped bit only points to another copy of the same text.
    let unpacks = |bytes: &Vec<u8>| GzDecoder::new(&bytes[..]).read_to_end(&mut Vec::new()).is_ok();
    let spoilt = (bytes.len() / 2..).map(flipped).find(|bytes| !unpacks(bytes)).unwrap();
    let uins = world.sandbox.customers().into_iter().map(|one| one.uin.to_string());
    let uins = Vec::from_iter(uins);
    world.actor(Role::Viewer).await;
    let (before, files) = (world.storage.tables().await, backups_in(&world));
    for (bad, words) in [
        (Vec::new(), "not a Reseller Desk backup"),
        (b"SQLite format 3\0".to_vec(), "not a Reseller Desk backup"),
        (bytes[..bytes.len() / 2].to_vec(), "damaged"),
        (bytes[..bytes.len() - 1].to_vec(), "damaged"),
        (spoilt, "damaged"),
        (flipped(bytes.len() - 6), "damaged"),
        ([&bytes[..], &bytes].concat(), "damaged"),
        (gzipped(text.trim_end().rsplit_once('\n').unwrap().0), "damaged"),
        (edited(r#""version":1"#, r#""version":2"#), "newer"),
        (edited(r#""schema":"#, r#""schema":99"#), "newer"),
        (edited(r#""table":"users""#, r#""table":"users; --""#), "damaged"),
        (edited(r#""password_hash""#, r#""name""#), "other columns"),
        (edited(r#""tencent-partner""#, "5"), "wrong type"),
        // Only the database notices this, after the old tables have been dropped.
        (edited(&uins[1], &uins[0]), "cannot load customers"),
    ] {
        fs::write(&path, bad).unwrap();
        let error = restore(&world, &path).await.expect_err(words).to_string();
        assert!(error.contains(words), "{words}: {error}");
    }
    assert_eq!((world.storage.tables().await, backups_in(&world)), (before, files));
}

fn backups_in(world: &World) -> usize {
    let names =
        fs::read_dir(world.storage.data_dir()).unwrap().map(|entry| entry.unwrap().file_name());
    names.filter(|name| !name.to_string_lossy().starts_with("desk.db")).count()
}

#[tokio::test]
async fn without_its_master_key_a_backup_is_restored_only_on_request() {
    let (origin, world) = (World::synced().await, World::new().await);
    let (path, before) = (back_up(&origin).await, world.storage.tables().await);
    let error = restore(&world, &path).await.unwrap_err().to_string();
    assert!(
        error.contains("2 of the backup's 2 secrets") && error.contains("not the one"),
        "{error}"
    );
    fs::remove_file(world.storage.data_dir().join("master.key")).unwrap();
    let error = restore(&world, &path).await.unwrap_err().to_string();
    assert!(error.contains("master.key is missing"), "{error}");
    assert_eq!(world.storage.tables().await, before);

    world.desk.restore(&world.operator, &path, UnreadableSecrets::Accept).await.unwrap();
    assert_eq!(world.customer().await, origin.customer().await);
    assert!(!world.storage.data_dir().join("master.key").exists());
}

#[tokio::test]
async fn a_backup_replaces_no_other_file_and_is_for_admins() {
    let world = World::new().await;
    let (folder, path) = (world.storage.data_dir(), back_up(&world).await);
    back_up(&world).await;
    for (taken, cause) in [
        (folder.join("master.key"), "is no backup"),
        (folder.to_owned(), "not a regular file"),
        (folder.join("no/folder"), "folder does not exist"),
    ] {
        assert_failed_on(world.desk.back_up(&world.operator, &taken).await, cause);
    }
    world.desk.check_master_key().await.unwrap();
    let (mistyped, earlier) = (Storage::new().await, fs::read(&path).unwrap());
    let empty = Desk::open(mistyped.settings()).await.unwrap();
    let error = empty.back_up(&world.operator, &path).await.unwrap_err().to_string();
    assert!(error.contains("is empty") && fs::read(&path).unwrap() == earlier, "{error}");

    let approver = world.actor(Role::Approver).await;
    assert!(matches!(world.desk.back_up(&approver, &path).await, Err(Error::Forbidden(_))));
    let restored = world.desk.restore(&approver, &path, UnreadableSecrets::Refuse).await;
    assert!(matches!(restored, Err(Error::Forbidden(_))));
}
