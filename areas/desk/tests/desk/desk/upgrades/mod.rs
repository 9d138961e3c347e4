//! A database or a backup of the first release opens whole in this version.

mod companies;
mod fixture;
mod reading;
mod release;
mod released_bills;
mod upgrading;

use std::{collections::BTreeMap, fs};

use access::Actor;
use desk::{Desk, Settings, backups::UnreadableSecrets};
use serde_json::Value;

use self::reading::assert_operations_read;
use crate::{
    desk::backups::{assert_log_intact, assert_restored},
    harness::*,
};

/// Now in the outbox.
const MOVED: (&str, &str) = ("invoice_mail", "due_at");
/// Worked out anew from the columns beside them.
const REFOLDED: [(&str, &str); 7] = [
    ("allocations", "folded_reason"),
    ("audit_entries", "folded_text"),
    ("customers", "folded_email"),
    ("customers", "folded_name"),
    ("customers", "folded_remark"),
    ("sub_resellers", "folded_name"),
    ("sub_resellers", "folded_text"),
];

fn assert_nothing_lost(before: &Tables, after: &Tables) {
    let (before, mut after) = companies::set_aside_what_moved(before, after);
    let before = &before;
    let waiting = |table: &[Value], id: &str| {
        let waits = table.iter().filter(|row| !row[id].is_null() && !row["due_at"].is_null());
        BTreeMap::from_iter(waits.map(|row| (row[id].to_string(), row["due_at"].clone())))
    };
    assert_eq!(
        waiting(&before["invoice_mail"], "message_id"),
        waiting(&after["outbox"], "mail_id")
    );
    after.get_mut("outbox").unwrap().retain(|message| message["mail_id"].is_null());
    for (table, rows) in before {
        assert!(!rows.is_empty(), "there is no row in {table}");
        let is_dropped = |column: &str| {
            let place = (table.as_str(), column);
            place == MOVED || REFOLDED.contains(&place)
        };
        let columns =
            Vec::from_iter(rows[0].as_object().unwrap().keys().filter(|name| !is_dropped(name)));
        let cells = |rows: &[Value]| {
            let row = |row: &Value| {
                format!("{:?}", Vec::from_iter(columns.iter().map(|name| row.get(name))))
            };
            let mut rows = Vec::from_iter(rows.iter().map(row));
            rows.sort();
            rows
        };
        assert_eq!(cells(rows), cells(&after[table]), "{table}");
    }
}

#[tokio::test]
async fn a_database_or_backup_of_schema_12_opens_whole() {
    // Only for its sandbox, whose keys are those in the fixtures, and its clock.
    let mut world = World::distributor().await;
    let open = async |storage: &Storage, clock| {
        let settings = Settings { clock, keep_vendor_rate_limits: false, ..storage.settings() };
        Desk::open(settings).await.unwrap()
    };
    world.advance_minutes(30).await;
    let storage = fixture::storage().await;
    let before = storage.tables().await;
    let desk = open(&storage, world.clock.clone()).await;
    let migrated = storage.tables().await;
    assert_nothing_lost(&before, &migrated);
    (world.desk, world.storage) = (desk, storage);
    assert_operations_read(&world, &before).await;

    let storage = fixture::empty_storage().await;
    let (desk, path) = (open(&storage, world.clock.clone()).await, storage.data_dir().join("old"));
    fs::write(&path, fixture::backup(&before)).unwrap();
    let operator = Actor::command_line("operator");
    desk.restore(&operator, &path, UnreadableSecrets::Refuse).await.unwrap();
    assert_restored(&migrated, &storage.tables().await);
    assert_log_intact(&desk).await;
}

#[tokio::test]
async fn a_database_from_before_the_first_release_is_refused() {
    let storage = Storage::new().await;
    storage
        .execute(
            "CREATE TABLE schema_versions (version BIGINT); INSERT INTO schema_versions VALUES (1)",
        )
        .await;
    let refusal = Desk::open(storage.settings()).await.err().unwrap();
    assert_eq!(refusal.to_string(), "schema 1 is from before the first release");
}
