//! `fixtures/schemas/NNNN.sql` holds rows for every table of that schema, and their master key.

use std::{fmt::Write, fs, path::PathBuf};

use serde_json::{Value, json};

use crate::{
    backups::{back_up, gzipped, text_of},
    furnished::furnished,
    harness::*,
};

const KEY_LINE: &str = "-- master.key: ";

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
    /// With `DESK_WRITE_FIXTURE` set, it first writes the current schema's if that is missing.
    pub async fn all() -> Vec<Self> {
        let current = migrations().len();
        if std::env::var_os("DESK_WRITE_FIXTURE").is_some() && !path_of(current).exists() {
            fs::write(path_of(current), dump(&furnished().await, current).await).unwrap();
        }
        let read = |version| {
            let text = fs::read_to_string(path_of(version)).unwrap_or_else(|_| {
                panic!(
                    "schema {version} has no fixture; write the newest with \
                     `DESK_WRITE_FIXTURE=1 cargo test --workspace --test desk old_schemas`"
                )
            });
            Self { version, text }
        };
        (1..=current).map(read).collect()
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

/// From a backup, which has the tables in an order that their references allow.
async fn dump(world: &World, version: usize) -> String {
    let key = fs::read_to_string(world.storage.data_dir().join("master.key")).unwrap();
    let mut sql = format!(
        "-- Fictional data in schema {version}, under a throwaway key. Never edit it.\n{KEY_LINE}{key}"
    );
    let backup = text_of(&back_up(world).await);
    let mut lines = backup.lines().skip(2).map(|line| serde_json::from_str::<Value>(line).unwrap());
    while let Some(header) = lines.next() {
        let count = usize::try_from(header["rows"].as_u64().unwrap()).unwrap();
        let rows = Vec::from_iter(lines.by_ref().take(count).map(|row| listed(&row, literal)));
        let name = |name: &Value| name.as_str().unwrap().to_owned();
        let (table, columns) = (name(&header["table"]), listed(&header["columns"], name));
        writeln!(sql, "INSERT INTO {table} {columns} VALUES\n{};", rows.join(",\n")).unwrap();
    }
    sql
}

fn listed(array: &Value, show: impl Fn(&Value) -> String) -> String {
    format!("({})", Vec::from_iter(array.as_array().unwrap().iter().map(show)).join(", "))
}

fn literal(cell: &Value) -> String {
    cell.as_str().map_or_else(|| cell.to_string(), |text| format!("'{}'", text.replace('\'', "''")))
}
