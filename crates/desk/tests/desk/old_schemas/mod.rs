//! A database or a backup of every schema opens whole in this version.

mod first;
mod fixture;
mod reading;
mod release;
mod released_bills;
mod upgrading;

use std::fs;

use desk::{Desk, Settings, access::Actor, backups::UnreadableSecrets};
use serde_json::Value;

use self::{fixture::Fixture, reading::assert_operations_read};
use crate::{
    backups::{assert_log_intact, assert_restored},
    harness::*,
};

/// What a migration removed on purpose, with its number. Both can be worked out from the lines.
const REBUILT_TABLE: (usize, &str) = (3, "bill_totals");
const DROPPED_COLUMN: (usize, &str, &str) = (3, "customer_bills", "line_count");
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

fn assert_nothing_lost(version: usize, before: &Tables, after: &Tables) {
    for (table, rows) in before {
        assert!(!rows.is_empty(), "schema {version} has no row in {table}");
        if version < REBUILT_TABLE.0 && table == REBUILT_TABLE.1 {
            continue;
        }
        let is_dropped = |column: &str| {
            let place = (table.as_str(), column);
            (version < DROPPED_COLUMN.0 && place == (DROPPED_COLUMN.1, DROPPED_COLUMN.2))
                || REFOLDED.contains(&place)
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
        assert_eq!(cells(rows), cells(&after[table]), "{table} of schema {version}");
    }
}

#[tokio::test]
async fn a_database_or_backup_of_every_schema_opens_whole() {
    // Only for its sandbox, whose keys are those in the fixtures, and its clock.
    let mut world = World::distributor().await;
    let open = async |storage: &Storage, clock| {
        let settings = Settings { clock, keep_vendor_rate_limits: false, ..storage.settings() };
        Desk::open(settings).await.unwrap()
    };
    world.advance_minutes(30).await;
    for fixture in Fixture::all() {
        let storage = fixture.storage().await;
        let before = storage.tables().await;
        let desk = open(&storage, world.clock.clone()).await;
        let migrated = storage.tables().await;
        assert_nothing_lost(fixture.version, &before, &migrated);
        (world.desk, world.storage) = (desk, storage);
        assert_operations_read(&world, &before).await;

        let storage = fixture.empty_storage().await;
        let (desk, path) =
            (open(&storage, world.clock.clone()).await, storage.data_dir().join("old"));
        fs::write(&path, fixture.backup(&before)).unwrap();
        let operator = Actor::command_line("operator");
        desk.restore(&operator, &path, UnreadableSecrets::Refuse).await.unwrap();
        assert_restored(&migrated, &storage.tables().await);
        assert_log_intact(&desk).await;
    }
}
