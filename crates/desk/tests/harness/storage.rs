//! SQLite in a temporary folder, or a PostgreSQL schema when `DESK_TEST_POSTGRES_URL` is set.

use std::{collections::BTreeMap, fs, path::Path};

use desk::{
    Settings,
    access::{SecondFactorFor, SignInRules},
};
use serde_json::{Map, Value};
use sqlx::{AnyConnection, AssertSqlSafe, Column, Connection, Row, any::AnyRow};
use tempfile::TempDir;
use url::Url;

/// Each table's rows, as objects, in an order that is the same on both databases.
pub type Tables = BTreeMap<String, Vec<Value>>;

pub struct Storage {
    folder: TempDir,
    schema: Option<Schema>,
}

struct Schema {
    server_url: String,
    name: String,
}

impl Storage {
    pub async fn new() -> Self {
        let server_url = std::env::var("DESK_TEST_POSTGRES_URL").ok().filter(|url| !url.is_empty());
        let schema = server_url.map(|server_url| Schema {
            server_url,
            name: format!("test_{}", &desk::random_token()[..16]),
        });
        if let Some(Schema { server_url, name }) = &schema {
            execute(server_url, format!("CREATE SCHEMA {name}")).await;
        }
        Self { folder: tempfile::tempdir().unwrap(), schema }
    }

    /// SQLite, whichever database the tests run on.
    pub fn sqlite() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), schema: None }
    }

    pub fn is_postgres(&self) -> bool {
        self.schema.is_some()
    }

    pub fn data_dir(&self) -> &Path {
        self.folder.path()
    }

    pub fn settings(&self) -> Settings {
        let database_url = self.schema.as_ref().map(|schema| schema.url().into());
        let sign_in_rules =
            SignInRules { second_factor_for: SecondFactorFor::Nobody, ..SignInRules::default() };
        Settings { database_url, sign_in_rules, ..Settings::new(self.data_dir().to_owned()) }
    }

    /// Changes the database behind the desk's back.
    pub async fn execute(&self, statement: &str) {
        execute(&self.url(), statement.to_owned()).await;
    }

    pub fn url(&self) -> String {
        let sqlite = || format!("sqlite://{}?mode=rwc", self.data_dir().join("desk.db").display());
        self.schema.as_ref().map_or_else(sqlite, Schema::url)
    }

    /// By the database's own catalogue, and without the desk's code.
    pub async fn tables(&self) -> Tables {
        let names = if self.is_postgres() {
            "SELECT CAST(tablename AS TEXT) FROM pg_tables WHERE schemaname = current_schema()"
        } else {
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'sqlite_sequence'"
        };
        let (mut connection, mut tables) = (connect(&self.url()).await, Tables::new());
        let names: Vec<String> =
            sqlx::query_scalar(names).fetch_all(&mut connection).await.unwrap();
        for name in names.into_iter().filter(|name| name != "schema_versions") {
            let all = sqlx::query(AssertSqlSafe(format!("SELECT * FROM {name}")));
            let mut rows =
                Vec::from_iter(all.fetch_all(&mut connection).await.unwrap().iter().map(as_object));
            rows.sort_by_cached_key(Value::to_string);
            tables.insert(name, rows);
        }
        connection.close().await.unwrap();
        tables
    }

    /// The one number that `query` gives.
    pub async fn count(&self, query: &str) -> i64 {
        let sqlite = || format!("sqlite://{}", self.data_dir().join("desk.db").display());
        let mut connection = connect(&self.schema.as_ref().map_or_else(sqlite, Schema::url)).await;
        let count = sqlx::query_scalar(AssertSqlSafe(query)).fetch_one(&mut connection).await;
        connection.close().await.unwrap();
        count.unwrap()
    }

    /// All that someone with a copy of the database could read.
    pub async fn dump(&self) -> String {
        let Some(schema) = &self.schema else {
            let files = ["desk.db", "desk.db-wal"]
                .map(|name| fs::read(self.data_dir().join(name)).unwrap_or_default());
            return String::from_utf8_lossy(&files.concat()).into_owned();
        };
        let dump = "SELECT CAST(schema_to_xml(current_schema(), true, false, '') AS TEXT)";
        sqlx::query_scalar(dump).fetch_one(&mut connect(&schema.url()).await).await.unwrap()
    }
}

impl Schema {
    fn url(&self) -> String {
        let mut url = Url::parse(&self.server_url).unwrap();
        url.query_pairs_mut()
            .append_pair("options[search_path]", &self.name)
            .append_pair("application_name", &self.name);
        url.into()
    }
}

impl Drop for Schema {
    fn drop(&mut self) {
        // The test's runtime is blocked here, so its connections could never release their locks.
        let clean_up = format!(
            "SELECT COUNT(pg_terminate_backend(pid)) FROM pg_stat_activity
             WHERE application_name = '{0}';
             DROP SCHEMA {0} CASCADE",
            self.name
        );
        let server_url = self.server_url.clone();
        let dropping = std::thread::spawn(move || {
            let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
            runtime.unwrap().block_on(execute(&server_url, clean_up));
        });
        // A schema left behind fails no test, and the thread has already said why.
        let _ = dropping.join();
    }
}

fn as_object(row: &AnyRow) -> Value {
    let cells = row.columns().iter().map(|column| {
        let integer = row.try_get::<Option<i64>, _>(column.ordinal()).map(Value::from);
        let text = |_| row.get::<Option<String>, _>(column.ordinal()).into();
        (column.name().to_owned(), integer.unwrap_or_else(text))
    });
    Map::from_iter(BTreeMap::from_iter(cells)).into()
}

async fn connect(url: &str) -> AnyConnection {
    sqlx::any::install_default_drivers();
    AnyConnection::connect(url).await.unwrap()
}

async fn execute(url: &str, statements: String) {
    let mut connection = connect(url).await;
    sqlx::raw_sql(AssertSqlSafe(statements)).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}
