//! `fixtures/schema_12.sql` holds rows for every table of that schema, and their master key.

use std::{fmt::Write, fs};

use serde_json::{Value, json};

use crate::{desk::backups::gzipped, harness::*};

const KEY_LINE: &str = "-- master.key: ";
const VERSION: usize = 12;
const SCHEMA: &str = include_str!("../../../../migrations/0012_first_release.sql");
const ROWS: &str = include_str!("../../../fixtures/schema_12.sql");

/// A data folder with only its master key.
pub async fn empty_storage() -> Storage {
    let key = ROWS.lines().find_map(|line| line.strip_prefix(KEY_LINE)).unwrap();
    let storage = Storage::new().await;
    fs::write(storage.data_dir().join("master.key"), key).unwrap();
    storage
}

/// As that version left it.
pub async fn storage() -> Storage {
    let storage = empty_storage().await;
    let mut script = SCHEMA.to_owned();
    script += "CREATE TABLE schema_versions (version BIGINT PRIMARY KEY);";
    for version in 1..=VERSION {
        write!(script, "INSERT INTO schema_versions VALUES ({version});").unwrap();
    }
    if storage.is_postgres() {
        script = format!("{script}{}{CONTINUE_IDS}", ROWS);
    } else {
        script = format!("BEGIN; {}{} COMMIT", storage.in_dialect(&script), ROWS);
    }
    storage.execute(&script).await;
    storage
}

/// A backup of format 1, written as docs/operations.md describes it and without the desk's code.
pub fn backup(tables: &Tables) -> Vec<u8> {
    let mut lines = vec![
        json!({"format": "reseller-desk-backup", "version": 1}),
        json!({"schema": VERSION, "taken_at": START}),
    ];
    let inserts = ROWS.lines().filter_map(|line| line.strip_prefix("INSERT INTO "));
    for table in inserts.filter_map(|rest| rest.split(' ').next()) {
        let rows = Vec::from_iter(tables[table].iter().filter_map(Value::as_object));
        let columns = Vec::from_iter(rows[0].keys());
        lines.push(json!({"table": table, "columns": columns, "rows": rows.len(), "last_id": 0}));
        lines.extend(rows.iter().map(|row| Value::from_iter(row.values().cloned())));
    }
    gzipped(&lines.iter().fold(String::new(), |text, line| format!("{text}{line}\n")))
}

const CONTINUE_IDS: &str = "DO $$ DECLARE one record; BEGIN
    FOR one IN SELECT table_name AS t, column_name AS c FROM information_schema.columns
        WHERE table_schema = current_schema() AND is_identity = 'YES'
    LOOP EXECUTE format('SELECT setval(pg_get_serial_sequence(%L, %L), MAX(%I)) FROM %I', one.t, one.c, one.c, one.t);
    END LOOP; END $$";
