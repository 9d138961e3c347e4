//! `fixtures/schemas/NNNN.sql` holds rows for every table of that schema, and their master key.

use std::{fmt::Write, fs, path::PathBuf};

use serde_json::{Value, json};

use crate::{backups::gzipped, harness::*};

const KEY_LINE: &str = "-- master.key: ";
const LATEST_RELEASED: usize = 12;

pub struct Fixture {
    pub version: usize,
    text: String,
}

fn in_crate(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn path_of(version: usize) -> PathBuf {
    in_crate(&format!("tests/fixtures/schemas/{version:04}.sql"))
}

fn migrations() -> Vec<String> {
    let files = fs::read_dir(in_crate("migrations")).unwrap().map(|entry| entry.unwrap().path());
    let in_order = std::collections::BTreeSet::from_iter(files);
    in_order.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

impl Fixture {
    pub fn all() -> Vec<Self> {
        let read = |version| Self { version, text: fs::read_to_string(path_of(version)).unwrap() };
        (1..=LATEST_RELEASED).map(read).collect()
    }

    /// A data folder with only its master key.
    pub async fn empty_storage(&self) -> Storage {
        let key = self.text.lines().find_map(|line| line.strip_prefix(KEY_LINE)).unwrap();
        let storage = Storage::new().await;
        fs::write(storage.data_dir().join("master.key"), key).unwrap();
        storage
    }

    /// As that version left it.
    pub async fn storage(&self) -> Storage {
        let storage = self.empty_storage().await;
        let mut script = migrations()[..self.version].concat();
        script += "CREATE TABLE schema_versions (version BIGINT PRIMARY KEY);";
        for version in 1..=self.version {
            write!(script, "INSERT INTO schema_versions VALUES ({version});").unwrap();
        }
        if storage.is_postgres() {
            script = format!("{script}{}{CONTINUE_IDS}", self.text);
        } else {
            script = format!("BEGIN; {}{} COMMIT", storage.in_dialect(&script), self.text);
        }
        storage.execute(&script).await;
        storage
    }

    /// A backup of format 1, written as docs/operations.md describes it and without the desk's code.
    pub fn backup(&self, tables: &Tables) -> Vec<u8> {
        let mut lines = vec![
            json!({"format": "reseller-desk-backup", "version": 1}),
            json!({"schema": self.version, "taken_at": START}),
        ];
        let inserts = self.text.lines().filter_map(|line| line.strip_prefix("INSERT INTO "));
        for table in inserts.filter_map(|rest| rest.split(' ').next()) {
            let rows = Vec::from_iter(tables[table].iter().filter_map(Value::as_object));
            let columns = Vec::from_iter(rows[0].keys());
            lines.push(
                json!({"table": table, "columns": columns, "rows": rows.len(), "last_id": 0}),
            );
            lines.extend(rows.iter().map(|row| Value::from_iter(row.values().cloned())));
        }
        gzipped(&lines.iter().fold(String::new(), |text, line| format!("{text}{line}\n")))
    }
}

const CONTINUE_IDS: &str = "DO $$ DECLARE one record; BEGIN
    FOR one IN SELECT table_name AS t, column_name AS c FROM information_schema.columns
        WHERE table_schema = current_schema() AND is_identity = 'YES'
    LOOP EXECUTE format('SELECT setval(pg_get_serial_sequence(%L, %L), MAX(%I)) FROM %I', one.t, one.c, one.c, one.t);
    END LOOP; END $$";
